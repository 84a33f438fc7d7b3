package hermes.client.packs;

import hermes.HermesException;
import hermes.client.Group;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.keys.Ciphertexts;
import hermes.client.keys.KeyChain;
import hermes.client.layout.SumRequest;
import hermes.core.pack.Value;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Has the server sum, and decrypts one total for each group and column. */
record Sums(Sql sql, Schema schema, KeyChain keys) {
    List<Group> sum(SumRequest query) throws SQLException {
        SumPlan plan = new SumPlan(schema, query);
        keys.byId(schema.keyId()).unpacker();
        List<Group> groups = new ArrayList<>();
        if (plan.isWhole()) {
            // Rows that were deleted with plain SQL leave their values in the packs. Then the rows must choose.
            // A row that INSERT IGNORE has let in has the number 0, and must not make up for a deleted one.
            Rows rows = new Rows(sql, schema, keys);
            long rowCount = rows.places(Long.MIN_VALUE, 1, false).isEmpty()
                    ? sql.number("SELECT COUNT(*) FROM " + rows.table())
                    : -1;
            sql.stream(plan.wholeSql(), List.of(), row -> {
                if (row.getLong(1) == rowCount) {
                    groups.add(group(plan, row));
                }
            });
        }
        if (groups.isEmpty()) {
            sql.stream(plan.filteredSql(), query.parameters(), row -> {
                if (row.getLong(plan.groups.size() + 1) != 0) {
                    throw HermesException.of("%s is damaged: packs are missing; run hermes verify", schema.table());
                }
                groups.add(group(plan, row));
            });
        }
        return Collections.unmodifiableList(groups);
    }

    private Group group(SumPlan plan, ResultSet row) throws SQLException {
        List<@Nullable Object> key = new ArrayList<>();
        for (ColumnType column : plan.groups) {
            key.add(column.read(row, key.size() + 1));
        }
        Map<String, Group.Sum> sums = new LinkedHashMap<>();
        int index = key.size() + 2;
        for (Schema.Secret column : plan.columns) {
            BigDecimal sum = BigDecimal.valueOf(0, column.scale());
            long count = 0;
            for (int i = 0; i < plan.totalsPerColumn(); i++) {
                byte[] bytes = row.getBytes(index++);
                if (bytes != null) {
                    Value total = Ciphertexts.read(bytes);
                    sum = sum.add(keys.unpackerOf(total).sum(total));
                    count += total.count();
                }
            }
            sums.put(column.name(), new Group.Sum(count == 0 ? null : sum, count));
        }
        return new Group(Collections.unmodifiableList(key), Collections.unmodifiableMap(sums));
    }
}
