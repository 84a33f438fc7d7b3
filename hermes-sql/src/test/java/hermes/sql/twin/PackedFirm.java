package hermes.sql.twin;

import hermes.sandbox.Engine;
import java.nio.file.Files;
import java.util.EnumMap;
import java.util.Map;

/**
 * The {@link Firm} with packed tables. Both twins lack what those cannot have: generated columns, checks and views over
 * an amount, and any other type for one than a DECIMAL that takes NULL.
 */
public final class PackedFirm {
    private static final Map<Engine, Twins> MADE = new EnumMap<>(Engine.class);

    private PackedFirm() {}

    public static synchronized Twins of(Engine engine) throws Exception {
        Twins twins = MADE.get(engine);
        if (twins == null) {
            String script = (Files.readString(Firm.script("firm")) + Files.readString(Firm.script("writing/schema")))
                    .replaceAll("(?m)^  total DECIMAL.*\\n", "")
                    .replaceAll(",\\s+CONSTRAINT \\w+ CHECK \\(\\w+ >= 0\\)", "")
                    .replaceAll("CREATE VIEW (?!names|rates)[^;]*;", "");
            twins = Twins.of(engine, "shop", script);
            Packed.pack(
                    twins,
                    "staff: salary, bonus",
                    "item: price",
                    "tree: worth",
                    "odd: amount, huge",
                    "account: balance, credit",
                    "stock: worth",
                    "kinds: amount");
            MADE.put(engine, twins);
        }
        return twins;
    }
}
