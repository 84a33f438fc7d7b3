package hermes.cli.options;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the options of one or more files come to. The last value of each wins. */
final class ClientOptions {
    private static final Pattern PREFIXED =
            Pattern.compile("(?:loose-)?(?:(skip|disable)-|enable-)?(.*)", Pattern.DOTALL);

    private final Map<String, String> values = new HashMap<>();
    private final Set<Path> exposed = new LinkedHashSet<>();
    private boolean asksForPassword;

    /** @param value null for an option without {@code =} */
    void set(String written, @Nullable String value) {
        Matcher prefixed = PREFIXED.matcher(written.toLowerCase(Locale.ROOT).replace('_', '-'));
        if (!prefixed.matches()) {
            return;
        }
        boolean off = prefixed.group(1) != null;
        String name = prefixed.group(2);
        if (name.equals("password")) {
            asksForPassword = !off && value == null;
            values.put(name, off || value == null ? "" : value);
        } else if (off && "0".equals(value)) {
            // skip-ssl=0 takes a skip-ssl back. It demands nothing, so a server without TLS is still reached.
            values.remove(name, "0");
        } else {
            values.put(name, off ? "0" : value == null ? "" : value);
        }
    }

    /** The options by name, in lower case and with dashes. {@code skip-ssl} is there as {@code ssl=0}. */
    Map<String, String> values() {
        return Collections.unmodifiableMap(values);
    }

    /** Notes a file that has a password, and that every user can read. */
    void expose(Path file) {
        exposed.add(file);
    }

    List<Path> exposed() {
        return List.copyOf(exposed);
    }

    /** Whether the last {@code password} was bare. Its value is then empty. */
    boolean asksForPassword() {
        return asksForPassword;
    }
}
