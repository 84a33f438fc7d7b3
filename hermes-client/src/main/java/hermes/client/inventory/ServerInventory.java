package hermes.client.inventory;

import hermes.HermesException;
import hermes.client.catalogue.PackedRecords;
import hermes.client.catalogue.Records;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.KeptConnection;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The inventory of all databases that an account can see, read over one connection of its own. Damage is reported by a
 * {@link HermesException}, and a table that is gone by error 1146.
 */
public final class ServerInventory implements Inventory, AutoCloseable {
    private static final int ATTEMPTS = 5;

    private final DataSource source;
    private final KeyChain keys;
    private final KeptConnection connection;

    /** The newest entries that a key folder could not take, by the file that should have them. */
    private final Map<Path, Records.Kept> unwritten = new HashMap<>();

    private final PackedRecords packs;
    private final MarkedTables marked = new MarkedTables();
    private boolean closed;
    private volatile @Nullable Term term;
    private volatile @Nullable OrdinaryViews views;

    /** What was read from one moment on. */
    private record Term(long start, Survey survey, Set<String> names, Map<Place, Answer> answers) {
        boolean holds() {
            return System.nanoTime() - start < LEASE.toNanos();
        }
    }

    private record Answer(
            @Nullable Relation relation, @Nullable Exception failure) {
        @Nullable
        Relation get() throws SQLException {
            if (failure instanceof SQLException e) {
                throw e;
            }
            if (failure instanceof HermesException e) {
                throw e;
            }
            return relation;
        }
    }

    /** Opens no connection yet. */
    public ServerInventory(DataSource source, KeyChain keys) {
        this.source = source;
        this.keys = keys;
        this.packs = new PackedRecords(keys);
        this.connection = new KeptConnection(source);
    }

    @Override
    public Set<String> watched() throws SQLException {
        return current().names();
    }

    @Override
    public @Nullable Relation find(String database, String name) throws SQLException {
        return answer(database, name).get();
    }

    @Override
    public List<Relation> all() throws SQLException {
        List<Relation> all = new ArrayList<>();
        for (Place place : current().survey().places.stream()
                .sorted(Comparator.comparing(Place::toString))
                .toList()) {
            Relation relation = answer(place.database(), place.name()).relation();
            if (relation != null) {
                all.add(relation);
            }
        }
        return all;
    }

    @Override
    public synchronized boolean hasColumn(String database, String table, String column) throws SQLException {
        requireOpen();
        return connection.read(sql -> ColumnType.of(sql, database, table)).stream()
                .anyMatch(each -> each.name().equalsIgnoreCase(column));
    }

    @Override
    public @Nullable Flux flux(String database, String name) throws SQLException {
        Survey survey = current().survey();
        return survey.changing.get(survey.place(database, name));
    }

    @Override
    public Set<String> ordinaryViews() throws SQLException {
        return current().survey().entries.isEmpty() ? Set.of() : views().names();
    }

    @Override
    public List<Relation.View> viewsOverCells(String database, String name) throws SQLException {
        return chain(views(), current().survey().place(database, name));
    }

    @Override
    public DataSource source() {
        return source;
    }

    @Override
    public synchronized void forget() {
        term = null;
        views = null;
        marked.forget();
    }

    @Override
    public synchronized void close() throws SQLException {
        closed = true;
        term = null;
        connection.close();
    }

    private OrdinaryViews views() throws SQLException {
        OrdinaryViews known = views;
        return known != null && known.holds() ? known : searchViews();
    }

    private synchronized OrdinaryViews searchViews() throws SQLException {
        OrdinaryViews known = views;
        if (known != null && known.holds()) {
            return known;
        }
        Survey survey = current().survey();
        OrdinaryViews found = connection.read(sql -> OrdinaryViews.search(sql, survey, known));
        views = found;
        return found;
    }

    private List<Relation.View> chain(OrdinaryViews known, Place place) throws SQLException {
        List<Relation.View> chain = new ArrayList<>();
        boolean needed = false;
        List<Place> sources = known.sources().getOrDefault(place, List.of());
        Relation.View view = sources.isEmpty() ? null : view(known, place);
        if (view == null || !view.updatable()) {
            return List.of();
        }
        for (Place under : sources.stream().filter(view::mayWrite).toList()) {
            chain.addAll(chain(known, under));
            needed |= find(under.database(), under.name()) instanceof Relation.Table table
                    && !table.isPacked()
                    && table.fields().stream()
                            .anyMatch(field -> field instanceof Field.Encrypted encrypted
                                    && (!encrypted.nullable() || encrypted.defaultValue() != null));
        }
        if (!needed && chain.isEmpty()) {
            return List.of();
        }
        chain.add(0, view);
        return chain;
    }

    private synchronized Relation.@Nullable View view(OrdinaryViews known, Place place) throws SQLException {
        requireOpen();
        if (!known.read().containsKey(place)) {
            connection
                    .read(sql -> OrdinaryViews.view(sql, place))
                    .forEach(view -> known.read().put(place, view));
        }
        return known.read().get(place);
    }

    private Answer answer(String database, String name) throws SQLException {
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            Term now = current();
            Place place = now.survey().place(database, name);
            Answer answer = now.answers().get(place);
            answer = answer == null ? examine(now, place) : answer;
            // The lock on a catalogue may have gone since.
            if (attempt == 0 && answer.failure() != null && now.survey().unread.containsKey(place.database())) {
                end(now);
            } else if (now.holds()) {
                return answer;
            }
        }
        throw tooSlow();
    }

    private synchronized Answer examine(Term now, Place place) throws SQLException {
        requireOpen();
        Answer answer = now.answers().get(place);
        if (answer == null) {
            answer = connection.read(sql -> {
                try {
                    return new Answer(new Examination(sql, keys, now.survey(), packs, this::remember).of(place), null);
                } catch (SQLException e) {
                    if (Sql.isLost(e)) {
                        throw e;
                    }
                    return new Answer(null, e);
                } catch (HermesException e) {
                    return new Answer(null, e);
                }
            });
            if (!now.survey().changing.containsKey(place)) {
                now.answers().put(place, answer);
            }
        }
        return answer;
    }

    private synchronized void end(Term over) {
        if (term != null && term.start() == over.start()) {
            term = null;
        }
    }

    private void remember(Records.Kept kept) {
        Path folder = kept.file().resolveSibling("");
        if (!Files.isWritable(folder)) {
            unwritten.put(kept.file(), kept);
        }
    }

    private Term current() throws SQLException {
        Term now = term;
        return now != null && now.holds() ? now : renew();
    }

    private synchronized Term renew() throws SQLException {
        requireOpen();
        for (int attempt = 0; attempt <= ATTEMPTS; attempt++) {
            Term now = term;
            if (now != null && now.holds()) {
                return now;
            }
            term = attempt < ATTEMPTS ? connection.read(this::read) : null;
        }
        throw tooSlow();
    }

    private Term read(Sql sql) throws SQLException {
        Set<Place> suspects = marked.current(sql);
        long start = System.nanoTime();
        Map<Path, Records.Kept> known = new HashMap<>();
        new Records(keys).all().forEach(kept -> known.put(kept.file(), kept));
        unwritten.forEach((file, kept) -> known.merge(
                file,
                kept,
                (one, other) -> one.entry().generation() > other.entry().generation() ? one : other));
        Survey survey = new Survey(sql, known.values());
        survey.places.addAll(suspects);
        packs.all().forEach(seen -> survey.places.add(survey.place(seen.database(), seen.table())));
        Set<String> names = survey.places.stream()
                .map(place -> place.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.toUnmodifiableSet());
        return new Term(start, survey, names, new ConcurrentHashMap<>());
    }

    private void requireOpen() throws SQLException {
        if (closed) {
            throw new SQLException("the inventory is closed");
        }
    }

    private static SQLException tooSlow() {
        return new SQLException("the server took more than " + LEASE.toMillis() + " ms to say which tables are"
                + " encrypted, so its answer may be out of date; try again");
    }
}
