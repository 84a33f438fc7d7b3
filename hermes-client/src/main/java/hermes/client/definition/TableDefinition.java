package hermes.client.definition;

import hermes.HermesException;
import hermes.client.catalogue.Declared;
import hermes.client.inventory.Place;
import hermes.client.jdbc.ColumnTraits;
import hermes.client.jdbc.Sql;
import hermes.client.layout.Phrase;
import hermes.client.layout.Token;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A table's SHOW CREATE TABLE, in parts. Only there are expressions exact: {@code information_schema} escapes and
 * recodes them.
 *
 * @param items its columns, indexes and constraints
 * @param options all that follows those
 */
public record TableDefinition(List<ColumnTraits> traits, List<Phrase> items, Phrase options) {
    /** A column, and the phrase that defines it. */
    public record Column(ColumnTraits traits, Phrase phrase) {
        public String name() {
            return traits.name();
        }

        public Optional<Phrase> expression() {
            return phrase.bracketAfter("AS");
        }

        /** A literal, or an expression. */
        public Optional<Phrase> defaultValue() {
            int at = phrase.find("DEFAULT") + 1;
            if (at == 0) {
                return Optional.empty();
            }
            Phrase rest = phrase.from(at);
            int end = rest.find("COMMENT|CHECK|INVISIBLE|ON|WITH|WITHOUT");
            for (int i = 0; i < (end < 0 ? rest.size() : end); i = rest.next(i)) {
                end = rest.at(i).kind() == Token.Kind.VERSIONED ? i : end;
            }
            return Optional.of(end < 0 ? rest : rest.part(0, end));
        }

        /** Its definition less a default or a check, either of which is in brackets or a call. */
        public String without(boolean itsDefault, boolean itsCheck) {
            String text = phrase.text();
            if (itsCheck) {
                text = phrase.part(0, phrase.find("CHECK")).text();
            }
            return itsDefault
                    ? text.replace("DEFAULT " + defaultValue().orElseThrow().text(), "")
                    : text;
        }
    }

    /**
     * A CHECK constraint.
     *
     * @param column the one in whose definition it stands, as in MariaDB; else empty
     */
    public record Check(String name, Phrase condition, String column, boolean enforced) {}

    /**
     * An index, or the primary key.
     *
     * @param rest its options
     */
    public record Index(String name, String kind, List<Phrase> parts, String rest) {
        public boolean isPrimary() {
            return kind.equals("PRIMARY");
        }
    }

    /**
     * A foreign key to another table.
     *
     * @param columns those of this table
     */
    public record ForeignKey(String name, Phrase columns, Phrase whole) {}

    public static TableDefinition read(Sql sql, String table) throws SQLException {
        return read(sql, new Place(sql.session().database(), table));
    }

    public static TableDefinition read(Sql sql, Place table) throws SQLException {
        Phrase whole = Phrase.of(sql.show("SHOW CREATE TABLE " + table.quoted(), row -> row.getString(2)));
        int bracket = whole.find("\\(");
        return new TableDefinition(
                ColumnTraits.of(sql, table.database(), table.name()),
                whole.inside(bracket).items(),
                whole.from(whole.next(bracket)));
    }

    public List<String> names() {
        return traits.stream().map(ColumnTraits::name).toList();
    }

    public boolean has(String column) {
        return Declared.has(names(), column);
    }

    public List<Column> columns() {
        return traits.stream()
                .map(column -> new Column(column, phrase(column.name())))
                .toList();
    }

    public Optional<Column> column(String name) {
        return traits.stream()
                .filter(column -> column.name().equalsIgnoreCase(name))
                .findFirst()
                .map(column -> new Column(column, phrase(column.name())));
    }

    public List<Check> checks() {
        return items.stream()
                .flatMap(item -> item.bracketAfter("CHECK").stream().map(condition -> {
                    boolean alone = item.at(0).is("CONSTRAINT");
                    String name = item.at(alone ? 1 : 0).bare();
                    return new Check(name, condition, alone ? "" : name, item.find("NOT", "ENFORCED") < 0);
                }))
                .toList();
    }

    public List<Index> indexes() {
        return items.stream()
                .filter(item -> item.at(0).is("PRIMARY|UNIQUE|KEY|FULLTEXT|SPATIAL|VECTOR"))
                .map(item -> {
                    int bracket = item.find("\\(");
                    return new Index(
                            item.at(0).is("PRIMARY")
                                    ? "PRIMARY"
                                    : item.at(bracket - 1).bare(),
                            item.at(0).text(),
                            item.inside(bracket).items(),
                            item.from(item.next(bracket)).text());
                })
                .toList();
    }

    public List<ForeignKey> foreignKeys() {
        return items.stream()
                .filter(item -> item.at(0).is("CONSTRAINT") && item.at(2).is("FOREIGN"))
                .map(item -> new ForeignKey(
                        item.at(1).bare(), item.bracketAfter("KEY").orElseThrow(), item))
                .toList();
    }

    public boolean isPartitioned() {
        return options.find("PARTITION", "BY") >= 0;
    }

    /** The columns by which it is partitioned. MySQL prints some of those without quotes. */
    public List<String> partitionedBy() {
        Phrase rule = isPartitioned() ? options.from(options.find("PARTITION", "BY")) : options.part(0, 0);
        List<String> words = Stream.iterate(0, i -> i < rule.size(), i -> i + 1)
                .takeWhile(i -> !(rule.at(i).is("\\(") && rule.at(i + 1).is("PARTITION")))
                .filter(i -> rule.at(i).isName() && !rule.at(i + 1).is("\\(|BY"))
                .map(i -> rule.at(i).bare())
                .toList();
        return names().stream().filter(name -> Declared.has(words, name)).toList();
    }

    public List<String> texts() {
        return items.stream().map(Phrase::text).toList();
    }

    private Phrase phrase(String column) {
        return items.stream()
                .filter(item -> item.at(0).kind() == Token.Kind.QUOTED
                        && item.at(0).bare().equals(column))
                .findFirst()
                .orElseThrow(() -> HermesException.of(
                        "SHOW CREATE TABLE lacks the column %s; if the table has just changed, try again", column));
    }
}
