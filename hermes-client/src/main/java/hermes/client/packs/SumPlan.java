package hermes.client.packs;

import hermes.HermesException;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.layout.SumRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The SQL of a sum. Its columns are those of the group, then a check, then the totals: for each summed column one, or
 * two while the table changes keys.
 */
final class SumPlan {
    /** A string, or else a name: perhaps qualified, perhaps quoted, and not that of a function. */
    private static final Pattern TOKEN = Pattern.compile(
            "'(?:[^'\\\\]++|\\\\.)*+'|\"(?:[^\"\\\\]++|\\\\.)*+\""
                    + "|(?:(?<table>[\\w$]++|`(?:[^`]|``)++`)\\.)?(?<name>[\\w$]++|`(?:[^`]|``)++`)(?!\\s*\\()",
            Pattern.DOTALL | Pattern.UNICODE_CHARACTER_CLASS);

    final List<Schema.Secret> columns;
    final List<ColumnType> groups = new ArrayList<>();
    private final Schema schema;
    private final SumRequest query;

    SumPlan(Schema schema, SumRequest query) {
        this.schema = schema;
        this.query = query;
        this.columns = query.columns().isEmpty()
                ? schema.secrets()
                : query.columns().stream().map(this::secret).distinct().toList();
        for (String name : query.groups()) {
            refuseEncrypted(name, "group by");
            groups.add(schema.plainColumn(name));
        }
        // Checked here, so that a condition such as salary > 90000 never reaches the server and its logs.
        for (Matcher token = TOKEN.matcher(query.condition()); token.find(); ) {
            String table = token.group("table");
            if (token.group("name") != null
                    && (table == null || unquote(table).equals(schema.table().name()))) {
                refuseEncrypted(unquote(token.group("name")), "filter on");
            }
        }
    }

    /** Whether the sum takes every row into one group, and so needs no row keys. */
    boolean isWhole() {
        return query.condition().isBlank() && groups.isEmpty();
    }

    int totalsPerColumn() {
        return schema.oldKeyId() == null ? 1 : 2;
    }

    /** Adds whole packs. The check is the number of rows that they were written for, if no column lacks a pack. */
    String wholeSql() {
        List<String> selected = new ArrayList<>();
        StringBuilder from = new StringBuilder(schema.table().live().packs() + " AS p1");
        for (int i = 1; i <= columns.size(); i++) {
            selected.addAll(totals(i, pack -> "HERMES_PACK_GLOBAL_SUM(" + pack + ")"));
            from.append(i == 1 ? "" : join("JOIN", i, "p1.pack"));
        }
        selected.add(0, "COALESCE(SUM(p1.row_count), 0) AS row_count");
        return "SELECT " + String.join(",\n       ", selected) + "\nFROM " + from + "\nWHERE p1.column_number = "
                + schema.number(columns.get(0));
    }

    /** Collects the chosen rows of each group and pack, and sums those. The check is the number of missing packs. */
    String filteredSql() {
        List<String> inner = new ArrayList<>(
                groups.stream().map(group -> Sql.quote(group.name())).distinct().toList());
        List<String> outer = inner.stream().map(name -> "r." + name).toList();
        // The server sorts the rows to group them, and does so sooner when the first column is the one that varies.
        inner.add(0, Schema.PACK);
        List<String> totals = new ArrayList<>();
        List<String> missing = new ArrayList<>();
        StringBuilder joins = new StringBuilder();
        for (int i = 1; i <= columns.size(); i++) {
            totals.addAll(totals(i, pack -> "HERMES_PACK_SUM_WHERE(" + pack + ", r.hermes_rows)"));
            missing.add("p" + i + ".pack IS NULL");
            joins.append(join("LEFT JOIN", i, "r.hermes_pack"));
        }
        List<String> selected = new ArrayList<>(
                groups.stream().map(group -> group.selected("r")).toList());
        selected.add("COALESCE(SUM(" + String.join(" OR ", missing) + "), 0) AS hermes_missing_packs");
        selected.addAll(totals);
        return "SELECT " + String.join(",\n       ", selected)
                + "\nFROM (SELECT " + String.join(", ", inner) + ", HERMES_KEY_SET(" + Sql.quote(schema.rowColumn())
                + ") AS hermes_rows"
                + "\n      FROM " + schema.table().live().rows()
                // On a line of its own, so that a comment at its end ends there.
                + (query.condition().isBlank() ? "" : "\n      WHERE (" + query.condition() + "\n      )")
                + "\n      GROUP BY " + String.join(", ", inner) + ") AS r"
                + joins
                + (outer.isEmpty()
                        ? ""
                        : "\nGROUP BY " + String.join(", ", outer) + "\nORDER BY " + String.join(", ", outer));
    }

    private String join(String kind, int index, String pack) {
        return "\n%s %s AS p%s ON p%3$s.column_number = %s AND p%3$s.pack = %s"
                .formatted(kind, schema.table().live().packs(), index, schema.number(columns.get(index - 1)), pack);
    }

    /** Two totals part all packs between them, so that a pack under a third key fails the sum and is never skipped. */
    private List<String> totals(int index, UnaryOperator<String> sum) {
        String ciphertext = "p" + index + ".ciphertext";
        String name = " AS hermes_total_" + index;
        String oldKeyId = schema.oldKeyId();
        if (oldKeyId == null) {
            return List.of(sum.apply(ciphertext) + name);
        }
        String old = "IF(p" + index + ".key_id = '" + oldKeyId.replaceAll("[^0-9a-f]", "") + "', ";
        return List.of(
                sum.apply(old + "NULL, " + ciphertext + ")") + name,
                sum.apply(old + ciphertext + ", NULL)") + name + "_old");
    }

    private Schema.Secret secret(String name) {
        return schema.findSecret(name)
                .orElseThrow(() -> HermesException.of(
                        "%s is not encrypted; sum it with plain SQL",
                        schema.plainColumn(name).name()));
    }

    private void refuseEncrypted(String name, String use) {
        if (schema.findSecret(name).isPresent()) {
            throw HermesException.of(
                    "cannot %s %s: it is encrypted, and the server can add its values but not compare them", use, name);
        }
    }

    private static String unquote(String name) {
        return name.startsWith("`") ? name.substring(1, name.length() - 1).replace("``", "`") : name;
    }
}
