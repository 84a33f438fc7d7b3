package hermes.sql.write;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Field;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.run.Writing;
import hermes.sql.run.packs.PackWriter;
import hermes.sql.run.packs.PackWriter.Place;
import hermes.sql.text.Quoting;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What all writes of one statement to a packed table share. It asks the server nothing until the first of them. */
final class PackedRows {
    private static final Pattern ON_UPDATE = Pattern.compile("(?i)on update (current_timestamp(\\(\\d?\\))?)");

    private final Writing writing;
    private final Bound.Target target;
    private final Field.Packing packing;
    private final Map<String, String> extras = new LinkedHashMap<>();
    private @Nullable PackWriter writer;

    PackedRows(Writing writing, Bound.Target target) {
        this.writing = writing;
        this.target = target;
        this.packing = Objects.requireNonNull(target.table().packing());
    }

    /** From here on the statement is all or nothing. */
    PackWriter writer() throws SqlException, IOException {
        if (writer == null) {
            writing.save();
            writer = new PackWriter(writing.execution(), target.table(), writing.joinsTransaction());
        }
        return writer;
    }

    String rowColumn() {
        return packing.rowColumn();
    }

    /** Whether the row number is the key that users see. */
    boolean isNumbered() {
        return target.table().fields().stream()
                .anyMatch(field -> field.visible() && field.name().equals(rowColumn()));
    }

    String keyColumn() {
        return packing.keyColumn();
    }

    /** The test for the rows of these numbers. */
    String any(Collection<Long> numbers) {
        return numbers.isEmpty()
                ? "FALSE"
                : numbers.stream()
                        .map(String::valueOf)
                        .collect(Collectors.joining(", ", Quoting.name(rowColumn()) + " IN (", ")"));
    }

    /** An assignment that notes these values in the {@link Trace}, and changes nothing. */
    String noting(List<String> values) {
        String pack = Quoting.name(target.alias(), Schema.PACK);
        return pack + " = " + pack + " + (" + Trace.noting(values, "NULL") + " IS NOT NULL)";
    }

    /** Those among these rows that the server has deleted. */
    List<Place> gone(List<Place> places) throws SqlException, IOException {
        if (places.isEmpty()) {
            return places;
        }
        Set<Place> left =
                new HashSet<>(writer().find(any(places.stream().map(Place::row).toList())));
        return places.stream().filter(place -> !left.contains(place)).toList();
    }

    /** For a write that takes several statements on the table of rows. */
    void fixTime() throws SqlException, IOException {
        if (!writing.hasTime()) {
            writing.fixTime(writing.values(Writing.TIME).get(0));
        }
    }

    /**
     * The assignments that the server would make by itself if it saw an amount change.
     *
     * @param given the statement's own, which come before those
     */
    List<String> stamps(List<String> given) throws SqlException, IOException {
        List<String> stamps = new ArrayList<>();
        extras().forEach((column, extra) -> {
            Matcher time = ON_UPDATE.matcher(extra);
            if (time.find() && given.stream().noneMatch(sql -> sets(sql, Quoting.name(column)))) {
                stamps.add(Quoting.name(column) + " = " + time.group(1));
            }
        });
        return stamps;
    }

    /** The column whose values a client is told as generated keys, if there is one. */
    @Nullable
    String counter() throws SqlException, IOException {
        return extras().entrySet().stream()
                .filter(column -> column.getValue().contains("auto_increment"))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(isNumbered() ? rowColumn() : null);
    }

    private static boolean sets(String assignment, String column) {
        return assignment.regionMatches(true, 0, column + " =", 0, column.length() + 2);
    }

    /** What SHOW COLUMNS says last of each column. */
    private Map<String, String> extras() throws SqlException, IOException {
        if (extras.isEmpty()) {
            for (List<@Nullable Bytes> row :
                    writing.askAll("SHOW COLUMNS FROM " + writer().tables().rows())) {
                extras.put(text(row.get(0)), text(row.get(row.size() - 1)));
            }
        }
        return extras;
    }

    private String text(@Nullable Bytes value) {
        return value == null ? "" : writing.execution().results().decode(value);
    }
}
