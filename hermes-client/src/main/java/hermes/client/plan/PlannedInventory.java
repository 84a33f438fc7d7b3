package hermes.client.plan;

import hermes.client.inventory.Inventory;
import hermes.client.inventory.Place;
import hermes.client.inventory.Relation;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A server's inventory as it would be with some relations added or replaced. */
record PlannedInventory(Inventory server, List<Relation> planned, boolean ignoresCase) implements Inventory {
    @Override
    public Set<String> watched() throws SQLException {
        Set<String> names = new HashSet<>(server.watched());
        planned.forEach(relation -> names.add(relation.name().toLowerCase(Locale.ROOT)));
        return names;
    }

    @Override
    public @Nullable Relation find(String database, String name) throws SQLException {
        Relation relation = planned(database, name);
        return relation != null ? relation : server.find(database, name);
    }

    @Override
    public List<Relation> all() throws SQLException {
        List<Relation> all = new ArrayList<>(planned);
        server.all().stream()
                .filter(relation -> planned(relation.database(), relation.name()) == null)
                .forEach(all::add);
        return all;
    }

    @Override
    public void forget() {
        server.forget();
    }

    private @Nullable Relation planned(String database, String name) {
        Place wanted = Place.of(ignoresCase, database, name);
        return planned.stream()
                .filter(each ->
                        Place.of(ignoresCase, each.database(), each.name()).equals(wanted))
                .findFirst()
                .orElse(null);
    }
}
