package hermes.sql.twin;

import hermes.sandbox.Engine;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.params.provider.Arguments;

/** What a run was narrowed to, by properties that hold lists with commas. Without one, everything runs. */
public final class Chosen {
    private Chosen() {}

    public static List<Engine> engines() {
        return among("hermes.engine", List.of(Engine.values()));
    }

    public static List<Arguments> enginesAndLayouts() {
        return engines().stream()
                .flatMap(engine -> among("hermes.layout", List.of(Layout.values())).stream()
                        .map(layout -> Arguments.of(engine, layout)))
                .toList();
    }

    /** A name that matches nothing is an error, or a mistyped run would pass. */
    public static <T> List<T> among(String property, List<T> all) {
        String names = System.getProperty(property);
        if (names == null) {
            return all;
        }
        List<String> wanted = List.of(names.toLowerCase(Locale.ROOT).split(","));
        List<T> chosen = all.stream()
                .filter(each -> wanted.contains(each.toString().toLowerCase(Locale.ROOT)))
                .toList();
        if (chosen.size() != wanted.size()) {
            throw new IllegalArgumentException(property + " takes some of " + all);
        }
        return chosen;
    }
}
