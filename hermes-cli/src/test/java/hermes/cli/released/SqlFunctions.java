package hermes.cli.released;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The SQL functions as a server comes to know them. FunctionTableTest holds the service to the same two files. */
public final class SqlFunctions {
    private static final Pattern CREATED =
            Pattern.compile("(?m)^CREATE (AGGREGATE )?FUNCTION IF NOT EXISTS (\\w+) RETURNS (\\w+)");
    private static final Pattern IN_THE_SHIM =
            Pattern.compile("(?m)^(?:ROW|AGGREGATE)\\((\\w+), (\\w+), (\\d+), (\\d+)\\)");

    private SqlFunctions() {}

    public static Promises in(Path checkout) throws IOException {
        Promises promises = Promises.none();
        Matcher created = CREATED.matcher(Files.readString(checkout.resolve("sql/install.sql")));
        while (created.find()) {
            String kind = created.group(1) == null ? "a row function" : "an aggregate";
            promises.add(created.group(2) + " is " + kind + " that returns " + created.group(3));
        }
        Matcher shim =
                IN_THE_SHIM.matcher(Files.readString(checkout.resolve("hermes-udf-shim/src/main/c/functions.def")));
        while (shim.find()) {
            promises.add(shim.group(1) + " gives its result as " + shim.group(2).toLowerCase(Locale.ROOT));
            for (int count = Integer.parseInt(shim.group(3)); count <= Integer.parseInt(shim.group(4)); count++) {
                promises.add(shim.group(1) + " takes " + count + (count == 1 ? " argument" : " arguments"));
            }
        }
        return promises;
    }
}
