package hermes.client.definition;

import hermes.client.inventory.Place;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * A trigger, routine or event. The server keeps a body as its author's text, and a body can build statements from
 * strings, so it is searched for words and not parsed. That errs on the side of finding too much.
 *
 * @param table the one that a trigger belongs to; else empty
 * @param body empty if this account may not read it
 */
public record Program(String kind, Place place, String table, String body) {

    private static final String LETTER = "[\\w$\\x{80}-\\x{10FFFF}]";

    /** All that this account can see. */
    public static List<Program> all(Sql sql) throws SQLException {
        List<Program> all = new ArrayList<>();
        for (String source : List.of(
                "'trigger', trigger_schema, trigger_name, event_object_table, action_statement"
                        + " FROM information_schema.triggers WHERE trigger_schema",
                "routine_type, routine_schema, routine_name, '', routine_definition"
                        + " FROM information_schema.routines WHERE routine_schema",
                "'event', event_schema, event_name, '', event_definition"
                        + " FROM information_schema.events WHERE event_schema")) {
            all.addAll(sql.list(
                    "SELECT " + source + Place.USERS_DATABASES + " ORDER BY 2, 3",
                    List.of(),
                    row -> new Program(
                            row.getString(1).toLowerCase(Locale.ROOT),
                            new Place(row.getString(2), row.getString(3)),
                            row.getString(4),
                            Objects.requireNonNullElse(row.getString(5), ""))));
        }
        return all;
    }

    /** The views that this account can see, as programs that only read. */
    public static List<Program> views(Sql sql) throws SQLException {
        return sql.list(
                "SELECT table_schema, table_name, view_definition FROM information_schema.views WHERE table_schema"
                        + Place.USERS_DATABASES + " ORDER BY 1, 2",
                List.of(),
                row -> view(
                        new Place(row.getString(1), row.getString(2)),
                        Objects.requireNonNullElse(row.getString(3), "")));
    }

    public static Program view(Place place, String query) {
        return new Program("view", place, "", query);
    }

    public boolean isView() {
        return kind.equals("view");
    }

    /** Whether it may make the server run that one: by a call, by reading a view, or by a write that fires it. */
    public boolean runs(Program other) {
        return switch (other.kind) {
            case "view" -> reaches(other.place);
            case "event" -> false;
            case "trigger" ->
                reaches(new Place(other.place.database(), other.table))
                        && has("\\b(?:insert|replace|update|delete)\\b(?!\\s*\\()");
            case "procedure" -> reaches(other.place) && has("\\bcall\\b");
            default -> reaches(other.place) && has(word(other.place.name()) + "\\s*[(.]");
        };
    }

    /** Whether it may read or write that table or view. */
    public boolean reaches(Place other) {
        return has(word(other.name()))
                && (place.database().equalsIgnoreCase(other.database()) || has(word(other.database())));
    }

    /** Whether it may use one of these columns of a table: by name, by a star, or by inserting whole rows. */
    public boolean uses(Place other, List<String> columns) {
        boolean own = table.equalsIgnoreCase(other.name()) && place.database().equalsIgnoreCase(other.database());
        if (own && columns.stream().anyMatch(column -> has("\\b(?:new|old)[`\"]?\\s*\\.\\s*" + word(column)))) {
            return true;
        }
        return reaches(other)
                && (columns.stream().anyMatch(column -> has(word(column)))
                        || has("(?:\\bselect|\\bdistinct|[.,])\\s*\\*(?!/)")
                        || has(word(other.name()) + "\\s*(?:values?\\b|\\(?\\s*select\\b)"));
    }

    /** Whether it may insert rows into that table, in which a column that it leaves out has no default any more. */
    public boolean inserts(Place other) {
        return reaches(other)
                && has("\\b(?:insert|replace)\\s+(?:(?:into|ignore|\\w+_priority)\\s*)*(?:" + word(other.database())
                        + "\\s*\\.\\s*)?" + word(other.name()));
    }

    private boolean has(String pattern) {
        return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE)
                .matcher(body)
                .find();
    }

    private static String word(String name) {
        return "[`\"]?(?<!" + LETTER + ")(?:" + Pattern.quote(name) + "|" + Pattern.quote(name.replace("`", "``"))
                + ")(?!" + LETTER + ")[`\"]?";
    }
}
