package hermes.client.source;

import hermes.HermesException;
import hermes.client.Column;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.layout.LoadRequest;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plain table, and what is to become of each of its columns. */
public final class SourceTable {
    private final LoadRequest.FromTable request;
    private final List<ColumnType> types;
    private final Derivations derivations;
    private final List<Column> columns = new ArrayList<>();
    private final Map<String, Integer> scales = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final List<ColumnType> plain = new ArrayList<>();
    private final List<ColumnType> encrypted = new ArrayList<>();

    public SourceTable(LoadRequest.FromTable request) throws SQLException {
        this.request = request;
        this.scales.putAll(request.scales());
        this.types = ColumnType.of(reader(), name());
        String isTable = "SELECT COUNT(*) FROM information_schema.tables WHERE table_schema = DATABASE() AND"
                + " table_name = ? AND table_type <> 'VIEW'";
        if (types.isEmpty() || reader().number(isTable, name()) == 0) {
            throw HermesException.of(
                    "there is no table %s in this database; a view must be copied to a table first", name());
        }
        Stream.of(request.encrypted(), request.omitted(), scales.keySet())
                .flatMap(Collection::stream)
                .forEach(this::type);
        types.forEach(this::sortOut);
        this.derivations = new Derivations(this);
        derivations.requireNoLeak();
    }

    /**
     * Whether the table, which must be locked, is to be copied in UTC. A TIMESTAMP passes through local time, where an
     * autumn hour comes twice; but a column that is computed from one has its value only in the caller's zone.
     */
    public boolean needsUtc() throws SQLException {
        List<ColumnType> instants = plain.stream().filter(ColumnType::isInstant).toList();
        Optional<ColumnType> zoned = Stream.concat(plain.stream(), encrypted.stream())
                .filter(derivations::dependsOnZone)
                .findFirst();
        if (instants.isEmpty() || zoned.isEmpty()) {
            return !instants.isEmpty();
        }
        String ambiguous = instants.stream()
                .map(column ->
                        "UNIX_TIMESTAMP(%1$s) <> UNIX_TIMESTAMP(CONCAT(%1$s))".formatted(Sql.quote(column.name())))
                .collect(Collectors.joining(" OR "));
        if (reader().number("SELECT EXISTS (SELECT 1 FROM " + Sql.quote(name()) + " WHERE " + ambiguous + ")") != 0) {
            throw HermesException.of(
                    "%s has times in an hour that this session's time zone repeats, and %s is computed from"
                            + " a TIMESTAMP;"
                            + " leave that column out with --omit, or connect in a zone with a fixed offset",
                    name(), zoned.get().name());
        }
        return false;
    }

    /** The connection on which the table is locked and read. */
    public Sql reader() {
        return request.reader();
    }

    public String name() {
        return request.name();
    }

    /** The columns of the copy. */
    public List<Column> columns() {
        return columns;
    }

    /** The columns that are copied as they are. */
    public List<ColumnType> plain() {
        return plain;
    }

    public List<ColumnType> encrypted() {
        return encrypted;
    }

    /** The scale that the caller gave for a column. */
    public Optional<Integer> givenScale(String column) {
        return Optional.ofNullable(scales.get(column));
    }

    public ColumnType type(String column) {
        return find(column)
                .orElseThrow(() -> Schema.noColumn(
                        name(), column, types.stream().map(ColumnType::name).toList()));
    }

    Optional<ColumnType> find(String column) {
        return types.stream()
                .filter(type -> type.name().equalsIgnoreCase(column))
                .findFirst();
    }

    List<ColumnType> all() {
        return types;
    }

    /** The rows of an information_schema query in which THIS stands for the test for this table. */
    <T> List<T> describe(String query, Sql.RowReader<T> reader) throws SQLException {
        return reader().list(
                        query.replace("THIS", "table_schema = DATABASE() AND table_name = ?"), List.of(name()), reader);
    }

    private void sortOut(ColumnType type) {
        Integer scale = scales.get(type.name());
        boolean omitted = request.omitted().stream().anyMatch(type.name()::equalsIgnoreCase);
        if (request.encrypted().stream().anyMatch(type.name()::equalsIgnoreCase)) {
            if (omitted) {
                throw HermesException.of("%s cannot be both encrypted and left out", type.name());
            }
            columns.add(new Column.Encrypted(type.name(), scale(type, scale)));
            encrypted.add(type);
        } else if (scale != null) {
            throw HermesException.of("a scale is given for %s, which is not to be encrypted", type.name());
        } else if (!omitted) {
            columns.add(new Column.Plain(type.name(), type.sqlType()));
            plain.add(type);
        }
    }

    private static int scale(ColumnType type, @Nullable Integer given) {
        if (!type.isExactNumber() && !type.isFloatingPoint() && !type.isText()) {
            throw HermesException.of(
                    "%s is of type %s, and only numbers can be encrypted", type.name(), type.sqlType());
        }
        if (given == null && type.isFloatingPoint()) {
            throw HermesException.of(
                    "%s is a %s and needs a scale, the number of decimals to keep: --scale %1$s=N",
                    type.name(), type.dataType());
        }
        return given != null ? given : type.scale();
    }
}
