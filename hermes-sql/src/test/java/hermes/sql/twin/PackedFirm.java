package hermes.sql.twin;

import hermes.client.catalogue.Lease;
import hermes.sandbox.Engine;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.EnumMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The {@link Firm} with packed tables. Both twins lack what those cannot have: generated columns and checks over
 * an amount, and any other type for one than a DECIMAL that takes NULL.
 */
public final class PackedFirm {
    private static final Pattern VIEW = Pattern.compile("(CREATE VIEW (?!names|rates)[^;]*);");
    private static final Map<Engine, Twins> MADE = new EnumMap<>(Engine.class);

    private PackedFirm() {}

    public static synchronized Twins of(Engine engine) throws Exception {
        Twins twins = MADE.get(engine);
        if (twins == null) {
            String script = (Files.readString(Firm.script("firm")) + Files.readString(Firm.script("writing/schema")))
                    .replaceAll("(?m)^  total DECIMAL.*\\n", "")
                    .replaceAll(",\\s+CONSTRAINT \\w+ CHECK \\(\\w+ >= 0\\)", "");
            twins = Twins.of(engine, "shop", VIEW.matcher(script).replaceAll(""));
            Packed.pack(
                    twins,
                    "staff: salary, bonus",
                    "item: price",
                    "tree: worth",
                    "odd: amount, huge",
                    "account: balance, credit",
                    "stock: worth",
                    "kinds: amount");
            makeViews(twins, script);
            MADE.put(engine, twins);
        }
        return twins;
    }

    private static void makeViews(Twins twins, String script) throws SQLException {
        Lease.assumeNoProxy(true);
        try (Connection proxied = twins.proxied("mysql");
                Connection plain = twins.plain("mysql")) {
            for (Matcher view = VIEW.matcher(script); view.find(); ) {
                Seen.rows(plain, view.group(1));
                Seen.rows(proxied, view.group(1));
            }
        } finally {
            Lease.assumeNoProxy(false);
        }
    }
}
