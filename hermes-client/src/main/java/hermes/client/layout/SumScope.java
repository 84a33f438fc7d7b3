package hermes.client.layout;

import hermes.HermesException;
import hermes.client.Group;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.SortRoom;
import hermes.client.jdbc.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A request for a sum, checked against the table: its columns, the rows that it chooses, and its groups. */
public record SumScope(Schema schema, SumRequest request, List<Schema.Secret> columns, List<GroupKey> groups) {
    /** Reads one column's sum from the current row of the result. */
    public interface SumReader {
        Group.Sum read(Schema.Secret column, int index) throws SQLException;
    }

    public static SumScope of(Sql sql, Schema schema, SumRequest request) throws SQLException {
        List<Schema.Secret> columns = request.columns().isEmpty()
                ? schema.secrets()
                : request.columns().stream()
                        .map(name -> secret(schema, name))
                        .distinct()
                        .toList();
        if (!request.condition().isBlank()) {
            new ConditionGuard(sql, schema, request.condition()).run();
        }
        String rows = chosenRows(schema, request);
        List<GroupKey> groups = new ArrayList<>();
        for (String name : request.groups()) {
            if (schema.findSecret(name).isPresent()) {
                throw ConditionGuard.refusal("group by", name);
            }
            groups.add(sql.session()
                    .inCallersMode(() -> GroupKey.of(sql, schema.plainColumn(name), rows, request.parameters())));
        }
        return new SumScope(schema, request, columns, List.copyOf(groups));
    }

    /** Whether the sum takes every row into one group. */
    public boolean isWhole() {
        return request.condition().isBlank() && groups.isEmpty();
    }

    /** The FROM and WHERE clauses. */
    public String chosenRows() {
        return chosenRows(schema, request);
    }

    /** A piece of SQL for each group key, each after a comma. */
    public String each(Function<GroupKey, String> part) {
        return groups.stream().distinct().map(group -> ", " + part.apply(group)).collect(Collectors.joining());
    }

    /** What a query selects first, for {@link #group} to read. */
    public List<String> groupValues(String table) {
        return groups.stream().map(group -> group.outerValue(table)).toList();
    }

    /** The GROUP BY and ORDER BY clauses, if there are groups. */
    public String grouping(String table) {
        String keys = each(group -> group.outerKey(table)).replaceFirst(", ", "");
        return groups.isEmpty() ? "" : "\nGROUP BY " + keys + "\nORDER BY " + keys;
    }

    /** Runs the sum's query, under the settings that its condition and its groups need. */
    public List<Group> run(Sql sql, String query, Sql.RowReader<Group> reader) throws SQLException {
        return sql.session()
                .sorting(
                        sortRoom(),
                        () -> sql.session().inCallersMode(() -> {
                            List<Group> result = new ArrayList<>();
                            sql.stream(query, request.parameters(), row -> result.add(reader.read(row)));
                            return Collections.unmodifiableList(result);
                        }));
    }

    /** The sum's query, for someone else to run. */
    public String shown(String query) {
        return groups.stream().noneMatch(GroupKey::isMeasured)
                ? query
                : "-- For group values no longer than today's, with max_sort_length >= "
                        + sortRoom().keyBytes() + " and sort_buffer_size >= "
                        + sortRoom().bufferBytes() + "\n" + query;
    }

    /** The group of the current row. */
    public Group group(ResultSet row, SumReader reader) throws SQLException {
        List<@Nullable Object> key = new ArrayList<>();
        for (GroupKey group : groups) {
            key.add(group.column().read(row, key.size() + 1));
        }
        Map<String, Group.Sum> sums = new LinkedHashMap<>();
        for (Schema.Secret column : columns) {
            sums.put(column.name(), reader.read(column, sums.size()));
        }
        return new Group(Collections.unmodifiableList(key), Collections.unmodifiableMap(sums));
    }

    private SortRoom sortRoom() {
        return SortRoom.of(groups.stream().map(GroupKey::length).toList());
    }

    private static String chosenRows(Schema schema, SumRequest request) {
        // The bracket has a line of its own, so that a comment at the condition's end ends before it.
        return "FROM " + schema.table().live().rows()
                + (request.condition().isBlank() ? "" : "\n      WHERE (" + request.condition() + "\n      )");
    }

    private static Schema.Secret secret(Schema schema, String name) {
        return schema.findSecret(name)
                .orElseThrow(() -> HermesException.of(
                        "%s is not encrypted; sum it with plain SQL",
                        schema.plainColumn(name).name()));
    }
}
