package hermes.sql.schema;

import hermes.client.catalogue.Declared;
import hermes.client.definition.Program;
import hermes.client.definition.ViewDefinition;
import hermes.client.inventory.Place;
import hermes.client.inventory.Placeholder;
import hermes.client.jdbc.ColumnType;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** CREATE VIEW and ALTER VIEW. One over encrypted columns goes into the entries, and the server gets a placeholder. */
record CreateView(Changing changing, Source source, boolean suspected) {
    static boolean is(Source source) {
        Scan in = new Scan(source);
        return in.take("CREATE OR REPLACE", "CREATE", "ALTER")
                && in.sees("ALGORITHM", "DEFINER", "SQL SECURITY", "VIEW")
                && !in.until("VIEW").contains("PROCEDURE", "FUNCTION", "TRIGGER", "EVENT", "PACKAGE")
                && !in.isDone();
    }

    Outcome run() throws SqlException, SQLException, IOException {
        Scan in = new Scan(source);
        in.take("CREATE OR REPLACE", "CREATE", "ALTER");
        Scan options = in.until("VIEW");
        in.next();
        in.take("IF NOT EXISTS");
        Place place = changing.place(in);
        String start = in.textSince(0);
        List<String> listed = new ArrayList<>();
        for (Scan item : in.sees("(") ? in.bracket().items() : List.<Scan>of()) {
            listed.add(item.name());
        }
        in.expect("AS");
        ViewQuery query = new ViewQuery(
                changing.execution(), in.until("WITH CHECK OPTION", "WITH LOCAL CHECK", "WITH CASCADED CHECK"));
        String checkOption =
                in.isDone() ? "" : in.sees("WITH LOCAL") ? "WITH LOCAL CHECK OPTION" : "WITH CASCADED CHECK OPTION";

        HeldViews held = new HeldViews(changing);
        held.open(List.of(place), query.encrypted(changing.ignoresCase()));

        if (!query.involvesSecrets(suspected)) {
            held.expectGone(List.of(place));
            return changing.send(source.ownText());
        }
        requirePossible(place);
        String text = query.text();
        String old = source.has(0, "ALTER") ? headOf(place, held.find(place)) : "";
        ViewDefinition view = new ViewDefinition(
                place,
                new Declared.View(
                        place.database(),
                        place.name(),
                        head(options, old),
                        query.columns(listed),
                        true,
                        text,
                        checkOption,
                        "utf8mb4",
                        collation(),
                        List.of()));
        Map<Place, List<String>> uses = held.uses(view);
        if (uses.isEmpty()) {
            throw Refusal.STATEMENT.of("a CREATE VIEW over packs or cells by their own names");
        }
        String column = Placeholder.freshColumn();
        held.expect(view, uses, column);
        return changing.send(start + " AS " + Placeholder.query(column));
    }

    private void requirePossible(Place place) throws SqlException, SQLException {
        String database = changing.execution().database();
        if (database != null
                && !Place.of(changing.ignoresCase(), database, place.name()).equals(place)) {
            throw Refusal.STATEMENT.of("a CREATE VIEW in another database than the session's");
        }
        List<ColumnType> columns = changing.columns(place);
        if (columns.isEmpty()
                || Placeholder.has(columns)
                || (source.has(0, "CREATE") && !source.has(1, "OR", "REPLACE"))) {
            return;
        }
        for (Program reader : changing.catalogue().read(Program::views)) {
            if (reader.body().contains(place.quoted()) && !reader.place().equals(place)) {
                throw Refusal.STATEMENT.of("a replacement of " + place.name() + ", which the ordinary view "
                        + reader.place() + " reads, by a view");
            }
        }
    }

    /**
     * As the server would print it, for the day when the view is restored.
     *
     * @param old that of the view whose options ALTER VIEW keeps; else empty
     */
    private String head(Scan options, String old) throws SqlException, IOException {
        Matcher kept = Pattern.compile("(?s)ALGORITHM=(\\w+) DEFINER=(.*) SQL SECURITY (\\w+)")
                .matcher(old);
        boolean keeps = kept.matches();
        String algorithm = keeps ? kept.group(1) : "UNDEFINED";
        String definer = keeps ? kept.group(2) : null;
        String security = keeps ? kept.group(3) : "DEFINER";
        if (options.take("ALGORITHM =")) {
            algorithm = options.name().toUpperCase(Locale.ROOT);
        }
        if (options.take("DEFINER =")) {
            definer = definer(options.until("SQL SECURITY"));
        }
        if (options.take("SQL SECURITY")) {
            security = options.name().toUpperCase(Locale.ROOT);
        }
        options.expectEnd();
        return "ALGORITHM=" + algorithm + " DEFINER=" + (definer == null ? account("CURRENT_USER()") : definer)
                + " SQL SECURITY " + security;
    }

    private String headOf(Place view, Declared.@Nullable View kept) throws SQLException {
        if (kept != null || changing.columns(view).isEmpty()) {
            return kept == null ? "" : kept.head();
        }
        return changing.catalogue().read(sql -> ViewDefinition.head(sql, view));
    }

    private String definer(Scan in) throws SqlException, IOException {
        if (in.sees("CURRENT_USER", "CURRENT_ROLE")) {
            return account(in.name() + "()");
        }
        String user = Quoting.name(in.next().value());
        if (in.isDone()) {
            return user;
        }
        // The lexer takes the at sign and the host for a variable.
        return user + "@" + Quoting.name(in.text().replaceAll("^@\\s*['\"`]?|['\"`]$", ""));
    }

    private String account(String function) throws SqlException, IOException {
        String account = changing.ask(function);
        int at = account.lastIndexOf('@');
        return at < 0
                ? Quoting.name(account)
                : Quoting.name(account.substring(0, at)) + "@" + Quoting.name(account.substring(at + 1));
    }

    private String collation() throws SqlException, IOException {
        return changing.ask("@@collation_connection");
    }
}
