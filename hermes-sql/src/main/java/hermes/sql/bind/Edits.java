package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Span;
import hermes.sql.parse.Token;
import hermes.sql.parse.Tokens;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Changes to the client's text. */
final class Edits {
    private final Context context;
    private final Map<Span, String> replacements = new HashMap<>();

    Edits(Context context) {
        this.context = context;
    }

    /** Text that stays the same keeps its spacing, which a column's name may depend on. */
    Edits put(Span span, @Nullable String sql) {
        if (sql != null && !sql.equals(context.text(span))) {
            replacements.put(span, sql);
        }
        return this;
    }

    Edits putAll(Edits more) {
        replacements.putAll(more.replacements);
        return this;
    }

    /** Also gives their values to the parameters that no expression holds, as those of a window's frame. */
    String apply(Span span) throws SqlException {
        Map<Span, String> inside = new HashMap<>();
        Map<Integer, Span> starts = new HashMap<>();
        replacements.keySet().stream()
                .filter(part -> part.to() <= span.to())
                .forEach(part -> starts.merge(part.from(), part, (one, other) -> one.to() > other.to() ? one : other));
        int counted = 0;
        int index = 0;
        for (int i = span.from(); i < span.to(); i++) {
            Span part = starts.get(i);
            if (part != null) {
                inside.put(part, replacements.get(part));
                i = Math.max(i, part.to() - 1);
            } else if (isParameter(i)) {
                index += (int)
                        IntStream.range(counted, i).filter(this::isParameter).count();
                counted = i;
                inside.put(
                        new Span(i, i + 1),
                        context.environment().parameter(index).text());
            }
        }
        return Tokens.render(context.source(), span, inside);
    }

    private boolean isParameter(int index) {
        return context.source().tokens().get(index).kind() == Token.Kind.PARAMETER;
    }
}
