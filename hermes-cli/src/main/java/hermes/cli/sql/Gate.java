package hermes.cli.sql;

import hermes.HermesException;
import hermes.client.catalogue.Records;
import hermes.client.inventory.ServerInventory;
import hermes.client.keys.KeyChain;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import javax.sql.DataSource;

/**
 * Keeps from a direct connection the statements that need a proxy: the server would fail them, but only after it had
 * read their amounts. It goes by names alone, so it needs no secret key, and errs towards refusing.
 */
final class Gate implements AutoCloseable {
    private static final Pattern EXPLAIN = Pattern.compile("(?is)explain\\s+hermes\\s.+");

    private final KeyChain keys;
    private final ServerInventory inventory;
    private final String obstacle;
    private Set<String> watched = Set.of();

    /** @param obstacle why there is no proxy */
    Gate(DataSource source, KeyChain keys, String obstacle) {
        this.keys = keys;
        this.inventory = new ServerInventory(source, keys);
        this.obstacle = obstacle;
    }

    void admit(String sql) throws SQLException {
        if (EXPLAIN.matcher(sql).matches()) {
            throw refusal("EXPLAIN HERMES");
        }
        String text = sql.toLowerCase(Locale.ROOT);
        Set<String> recorded = recorded();
        Set<String> names = new HashSet<>(watched());
        names.addAll(recorded);
        for (String name : names) {
            if (mentions(text, name) && (recorded.contains(name) || !isPacked(name))) {
                throw refusal("a statement that names " + name + ", which has encrypted columns,");
            }
        }
    }

    /** Digits may stand before a name, as the version of a comment that the server runs. */
    private static boolean mentions(String text, String name) {
        String written = Pattern.quote(name).replace("`", "\\E`+\\Q").replace("\"", "\\E\"+\\Q");
        return Pattern.compile("(?<![a-z_$])" + written + "(?![\\w$])")
                .matcher(text)
                .find();
    }

    /** What the owner knows to have cells, whatever the server says. */
    private Set<String> recorded() {
        Set<String> names = new HashSet<>();
        for (Records.Kept kept : new Records(keys).all()) {
            if (!kept.entry().isTombstone()) {
                names.add(kept.entry().table().toLowerCase(Locale.ROOT));
            }
            kept.entry()
                    .declared()
                    .views()
                    .forEach(view -> names.add(view.name().toLowerCase(Locale.ROOT)));
        }
        return names;
    }

    /** An account that gets no second connection must still be able to work, so the last answer then stands. */
    private Set<String> watched() {
        try {
            watched = inventory.watched();
            return watched;
        } catch (SQLException | HermesException unread) {
            return watched;
        }
    }

    /** SQL on a packed table is written for its stored form. */
    private boolean isPacked(String name) throws SQLException {
        Set<Boolean> kinds = new HashSet<>();
        inventory.all().stream()
                .filter(relation -> relation.name().equalsIgnoreCase(name))
                .forEach(relation -> kinds.add(relation.isPacked()));
        return kinds.equals(Set.of(true));
    }

    private SQLException refusal(String subject) {
        return new SQLException(subject + " needs the proxy, which cannot start: " + obstacle
                + ". With --direct, the server would get it as it is");
    }

    @Override
    public void close() {
        try {
            inventory.close();
        } catch (SQLException lost) {
            // It only read, and the script itself may have ended it.
        }
    }
}
