package hermes.sql.layout;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Field;
import hermes.sql.text.Quoting;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A value is in a keyed pack, and its row stands for it by a reference: the pack's number, a colon, and its own. */
record PackLayout(Field.Encrypted field) implements Layout {
    @Override
    public String stored(String alias) {
        String row = Objects.requireNonNull(field.packing()).rowColumn();
        return "CONCAT(" + Quoting.name(alias, Schema.PACK) + ", X'3A', " + Quoting.name(alias, row) + ")";
    }

    /** A NULL is a key that the pack lacks. */
    @Override
    public boolean showsNull() {
        return false;
    }

    @Override
    public @Nullable Summary sum(Addends addends) {
        return null;
    }
}
