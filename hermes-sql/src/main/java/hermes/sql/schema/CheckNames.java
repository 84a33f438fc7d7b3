package hermes.sql.schema;

import hermes.client.catalogue.Declared;
import hermes.proxy.handler.SqlException;
import hermes.sql.text.Errors;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The names that the server would give to a table's checks if it still knew them all. */
final class CheckNames {
    private final String start;
    private final boolean mariadb;
    private final List<String> taken;

    CheckNames(String table, boolean mariadb, List<String> taken) {
        this.start = mariadb ? "CONSTRAINT_" : start(table);
        this.mariadb = mariadb;
        this.taken = new ArrayList<>(taken);
    }

    /** MySQL's own names follow their table's. */
    static Declared renamed(Declared declared, String table, String target) {
        List<Declared.Check> checks = declared.checks().stream()
                .map(check -> check.name().startsWith(start(table))
                        ? new Declared.Check(
                                target + check.name().substring(table.length()),
                                check.condition(),
                                check.column(),
                                check.uses())
                        : check)
                .toList();
        return new Declared(declared.columns(), declared.computed(), checks, declared.views());
    }

    /** Gives the name, or fails if it is taken. */
    String claim(String name) throws SqlException {
        if (Declared.has(taken, name)) {
            throw mariadb
                    ? Errors.of(1826, "HY000", "Duplicate CHECK constraint name '" + name + "'")
                    : Errors.of(3822, "HY000", "Duplicate check constraint name '" + name + "'.");
        }
        taken.add(name);
        return name;
    }

    /** MySQL counts on from the highest number, and MariaDB takes the lowest that is free. */
    String next() {
        int number = mariadb
                ? 1
                : 1
                        + taken.stream()
                                .filter(name -> name.matches(Pattern.quote(start) + "\\d{1,9}"))
                                .mapToInt(name -> Integer.parseInt(name.substring(start.length())))
                                .max()
                                .orElse(0);
        while (Declared.has(taken, start + number)) {
            number++;
        }
        taken.add(start + number);
        return start + number;
    }

    private static String start(String table) {
        return table + "_chk_";
    }
}
