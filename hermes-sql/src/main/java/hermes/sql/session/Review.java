package hermes.sql.session;

import hermes.HermesException;
import hermes.client.inventory.Field;
import hermes.client.inventory.Inventory;
import hermes.client.inventory.Relation;
import hermes.client.inventory.Reviewer;
import hermes.client.keys.KeyChain;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Binder;
import hermes.sql.finish.Reading;
import hermes.sql.run.Execution;
import hermes.sql.run.Memory;
import hermes.sql.run.Shared;
import hermes.sql.run.Variables;
import hermes.sql.term.Term;
import hermes.sql.text.Encoding;
import hermes.sql.text.Quoting;
import hermes.sql.write.Writes;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import javax.sql.DataSource;

/**
 * Tells {@code protect} whether the proxy could stand in for a view, a generated column or a check. It plans a query of
 * each, as the proxy would, and runs none.
 */
public record Review(DataSource source, KeyChain keys) implements Reviewer {
    @Override
    public Optional<String> objection(Inventory planned, Relation.View view) {
        return objection(planned, execution -> Reading.star(execution, view.database(), view.name()));
    }

    @Override
    public Optional<String> objection(Relation.Table table, Field.Computed column) {
        return objection(
                new Alone(table),
                execution -> Reading.describe(
                        execution,
                        "SELECT " + Quoting.name(column.name()) + " FROM "
                                + Quoting.name(table.database(), table.name())));
    }

    @Override
    public Optional<String> objection(Relation.Table table, Relation.Check check) {
        return objection(new Alone(table), execution -> {
            Term condition = Writes.local(Binder.definition(execution, table, check.condition()));
            execution
                    .compiler(input -> execution.formulas().input(0, ((Term.Cell) input).type()))
                    .compile(Term.Call.local("IS TRUE", condition));
        });
    }

    private interface Trial {
        void run(Execution execution) throws SqlException, IOException;
    }

    private Optional<String> objection(Inventory planned, Trial trial) {
        try (Connection connection = source.getConnection()) {
            Server server = new DescribingServer(connection, planned);
            Shared shared = new Shared(planned, keys, false, Memory.Pool.ofHeap());
            trial.run(new Execution(shared, server, Variables.of(server.state()), "", null));
            return Optional.empty();
        } catch (SqlException e) {
            return Optional.of(Encoding.UTF_8.decode(e.error().message()));
        } catch (SQLException | IOException e) {
            throw new HermesException("cannot try a definition on the server: " + e.getMessage(), e);
        }
    }

    /** An inventory of one table. */
    private record Alone(Relation.Table table) implements Inventory {
        @Override
        public Set<String> watched() {
            return Set.of(table.name().toLowerCase(Locale.ROOT));
        }

        @Override
        public Relation find(String database, String name) {
            return table;
        }

        @Override
        public List<Relation> all() {
            return List.of(table);
        }

        @Override
        public void forget() {}
    }
}
