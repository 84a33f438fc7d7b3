package hermes.sql.route;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.parse.Statement;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import hermes.sql.show.SchemaQuery;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.List;

/**
 * A statement that reads information_schema, and whose words leave open whether it involves an encrypted column too.
 *
 * @param other what would run it without information_schema
 */
record BesideSchema(SchemaQuery schema, Task other, Parsed parsed) implements Task {
    @Override
    public Ending run(Execution execution, Answer answer) throws SqlException, IOException {
        requirePlain(execution);
        return schema.run(execution, answer);
    }

    @Override
    public List<Column> describe(Execution execution) throws SqlException, IOException {
        requirePlain(execution);
        return schema.describe(execution);
    }

    private void requirePlain(Execution execution) throws SqlException, IOException {
        if (other instanceof CheckedNames names) {
            names.requireKnownNames(execution);
        } else if (!(parsed.bind(execution) instanceof Bound.Unchanged)
                || parsed.statement() instanceof Statement.Update) {
            throw Refusal.CLAUSE.of("the columns or checks of information_schema");
        }
    }
}
