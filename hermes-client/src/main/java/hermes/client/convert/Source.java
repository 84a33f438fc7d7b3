package hermes.client.convert;

import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import hermes.client.definition.TableDefinition;
import hermes.client.jdbc.RowKey;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import hermes.client.layout.Layout;
import hermes.client.layout.Phrase;
import hermes.client.packs.PackedLayout;
import hermes.client.packs.ViewsEntry;
import hermes.client.plan.LayoutVerdicts;
import hermes.client.plan.Subject;
import hermes.client.tables.Layouts;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/**
 * A table in the layout that it has now, checked as for any other use.
 *
 * @param subject with its entry for cells; for a packed table, with the one that it would get
 */
record Source(Subject subject, Schema schema, KeyChain keys, boolean packed) {
    static Source read(Sql sql, TableName name, KeyChain keys) throws SQLException {
        Layout layout = new Layouts(name, keys).of(sql);
        boolean packed = layout instanceof PackedLayout;
        Schema schema = layout.schema(sql);
        keys.byId(schema.keyId()).unpacker();
        CellEntry entry = packed
                ? entryFor(sql, schema, keys)
                : new CellCatalogue(sql, name, keys)
                        .open(CellCatalogue.Use.WRITE)
                        .entry();
        return new Source(new Subject(sql, entry, TableDefinition.read(sql, name.name())), schema, keys, packed);
    }

    /** Whether an entry beside a packed table says that its users made it. */
    static boolean wasProtected(Sql sql, TableName name) throws SQLException {
        return CellCatalogue.claimed(sql, name).stream().anyMatch(Layouts::claimsUsers);
    }

    Sql sql() {
        return subject.sql();
    }

    TableName name() {
        return schema.table();
    }

    String quoted() {
        return name().live().rows();
    }

    TableDefinition definition() {
        return subject.definition();
    }

    LayoutVerdicts verdicts() {
        return new LayoutVerdicts(subject, schema);
    }

    /** The plan has shown that there is one. */
    RowKey primaryKey() throws SQLException {
        return subject.keys().get(0);
    }

    /** The parts of an index that the plan has found, as they are to be written in another. */
    String partsOf(String index) {
        return definition().indexes().stream()
                .filter(each -> each.name().equals(index))
                .map(each -> each.parts().get(0).text())
                .findFirst()
                .orElseThrow();
    }

    /** The other unique indexes of NOT NULL columns. The server keeps those first, in the order of their age. */
    List<TableDefinition.Index> rivalsOfKey() {
        return definition().indexes().stream()
                .filter(index ->
                        index.kind().equals("UNIQUE") && index.parts().stream().allMatch(this::isNotNull))
                .toList();
    }

    private boolean isNotNull(Phrase part) {
        return definition()
                .column(part.at(0).bare())
                .filter(column -> !column.traits().nullable())
                .isPresent();
    }

    /** The definition of the column that numbers the rows, without AUTO_INCREMENT. */
    String rowId() {
        return definition().column(Schema.ROW_ID).orElseThrow().phrase().text().replaceFirst(" AUTO_INCREMENT", "");
    }

    private static CellEntry entryFor(Sql sql, Schema schema, KeyChain keys) throws SQLException {
        Optional<CellEntry> kept = new ViewsEntry(sql, schema.table(), keys).withViews();
        CellEntry.Origin made = schema.numbered() ? CellEntry.Origin.NUMBERED : CellEntry.Origin.LOAD;
        List<Declared.Secret> columns = schema.secrets().stream()
                .map(secret -> Declared.Secret.loaded(secret.name(), secret.scale()))
                .toList();
        CellEntry first = CellEntry.first(
                        sql.session().database(),
                        schema.table().onServer(sql),
                        schema.keyId(),
                        wasProtected(sql, schema.table()) ? CellEntry.Origin.USER : made,
                        List.of(schema.keyColumn()),
                        new Declared(
                                columns,
                                List.of(),
                                List.of(),
                                kept.map(entry -> entry.declared().views()).orElse(List.of())))
                .withKeys(schema.keyId(), schema.oldKeyId());
        return kept.map(first::continuing).orElse(first);
    }
}
