package hermes.sql.schema;

import hermes.client.catalogue.Declared;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Token;
import hermes.sql.parse.Tokens;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** In GROUP BY a column wins over an alias, even one that its table gains later. A position stays what it is. */
final class GroupAliases {
    private GroupAliases() {}

    /** Asks the server about a query. */
    interface Probe {
        boolean lacksColumn(String query) throws IOException;
    }

    /** The query, with a position for each key that is an alias. */
    static String asPositions(Source source, Probe probe) throws SqlException, IOException {
        Map<Span, String> positions = new HashMap<>();
        int size = source.tokens().size();
        for (int i = 0; i < size; i++) {
            if (!source.has(i, "SELECT")) {
                continue;
            }
            Scan in = new Scan(source, new Span(i + 1, size)).until("UNION", "EXCEPT", "INTERSECT", ")");
            List<Scan> items = in.until("FROM").items();
            String from = in.until("WHERE", "GROUP BY").text();
            in.until("GROUP BY");
            if (!in.take("GROUP BY")) {
                continue;
            }
            for (Scan key : in.until("WITH", "HAVING", "WINDOW", "ORDER", "LIMIT", "FOR", "LOCK")
                    .items()) {
                Scan name = key.until("ASC", "DESC");
                int position = name.rest().to() - name.at() == 1 ? position(items, name.names()) : 0;
                if (position > 0 && probe.lacksColumn("SELECT " + name.text() + " " + from)) {
                    positions.put(name.rest(), Integer.toString(position));
                }
            }
        }
        return Tokens.render(source, new Span(0, size), positions);
    }

    /** That of the only item which ends in this name; else 0, as after a star. */
    private static int position(List<Scan> items, List<String> name) {
        List<Integer> found = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            Scan item = items.get(i);
            Token last = item.source().tokens().get(item.rest().to() - 1);
            if (last.is("*")) {
                return 0;
            } else if (Declared.has(name, last.value())) {
                found.add(i + 1);
            }
        }
        return found.size() == 1 ? found.get(0) : 0;
    }
}
