package hermes.client.packs;

import hermes.client.Group;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.DamageException;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import hermes.client.keys.Ciphertexts;
import hermes.client.keys.KeyChain;
import hermes.client.layout.SumRequest;
import hermes.client.layout.SumScope;
import hermes.core.pack.Value;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Has the server sum, and decrypts one total for each group and column. */
record Sums(Sql sql, Schema schema, KeyChain keys) {
    List<Group> sum(SumRequest query) throws SQLException {
        SumScope scope = SumScope.of(sql, schema, query);
        SumPlan plan = new SumPlan(sql, scope);
        keys.byId(schema.keyId()).unpacker();
        // A row that plain SQL has let in, as INSERT IGNORE does under the number 0, must not make up for a deleted
        // one.
        new Rows(sql, schema, keys).requireIssued(new Catalogue(sql, schema.table()).frontier());
        List<Group> whole = scope.isWhole() ? whole(plan) : List.of();
        if (!whole.isEmpty()) {
            return Collections.unmodifiableList(whole);
        }
        return scope.run(sql, plan.filteredSql(), row -> {
            if (row.getLong(scope.groups().size() + 1) != 0) {
                throw new DamageException(
                        schema.table(), "packs are missing, or rows name the wrong one; run hermes verify");
            }
            return group(plan, row);
        });
    }

    /**
     * The sum of the packs, unless rows were deleted with plain SQL. Their values are still there, so the rows must
     * choose.
     */
    private List<Group> whole(SumPlan plan) throws SQLException {
        long rowCount =
                sql.number("SELECT COUNT(*) FROM " + schema.table().live().rows());
        List<Group> groups = new ArrayList<>();
        sql.stream(plan.wholeSql(), List.of(), row -> {
            if (row.getLong(1) < rowCount) {
                throw new DamageException(
                        schema.table(),
                        "packs are missing, or were written for fewer rows than it has; run hermes verify");
            }
            if (row.getLong(1) == rowCount) {
                groups.add(group(plan, row));
            }
        });
        return groups;
    }

    private Group group(SumPlan plan, ResultSet row) throws SQLException {
        int first = plan.scope().groups().size() + 2;
        return plan.scope().group(row, (column, index) -> {
            BigDecimal sum = BigDecimal.valueOf(0, column.scale());
            long count = 0;
            for (int i = 0; i < plan.totalsPerColumn(); i++) {
                byte[] bytes = row.getBytes(first + index * plan.totalsPerColumn() + i);
                if (bytes != null) {
                    Value total = Ciphertexts.read(bytes);
                    if (total.count() > 0 && total.scale() != column.scale()) {
                        throw new DamageException(
                                schema.table(),
                                "the packs of " + column.name() + " have scale " + total.scale() + ", not "
                                        + column.scale());
                    }
                    sum = sum.add(keys.unpackerOf(total).sum(total));
                    count += total.count();
                }
            }
            return new Group.Sum(count == 0 ? null : sum, count);
        });
    }
}
