package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.term.Block.Output;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The outputs of a SELECT, under the names that its later clauses know them by. */
final class SelectList {
    /** A string, which is the first group, or something else. One word in double quotes may be a name. */
    private static final Pattern PIECES = Pattern.compile("\"\\w*+\"|('[^']*+'|\"[^\"]*+\")|[^'\"]++");

    private final List<String> names = new ArrayList<>();
    private final List<Output> outputs = new ArrayList<>();

    private final List<String> columns = new ArrayList<>();

    /** @param column the name of the column that it is; empty if it is an expression */
    void add(String name, Output output, String column) {
        columns.add(column);
        names.add(name);
        outputs.add(output);
    }

    /** Whether the output at this position, or of this name, is a column of that name. */
    boolean isColumn(String output, String column) {
        return IntStream.range(0, names.size())
                .anyMatch(i -> columns.get(i).equalsIgnoreCase(column)
                        && (names.get(i).equalsIgnoreCase(output) || output.equals(Integer.toString(i + 1))));
    }

    List<Output> outputs() {
        return outputs;
    }

    @Nullable
    Output find(String name, String clause) throws SqlException {
        List<Output> found = IntStream.range(0, names.size())
                .filter(i -> names.get(i).equalsIgnoreCase(name))
                .mapToObj(outputs::get)
                .toList();
        if (found.stream()
                .anyMatch(output -> !isSame(output.term(), found.get(0).term()))) {
            throw Errors.ambiguous(name, clause);
        }
        return found.isEmpty() ? null : found.get(0);
    }

    /** Whether both are one expression, or one column that is named with and without its table. */
    static boolean isSame(Term one, Term other) {
        if (one instanceof Term.Constant first && other instanceof Term.Constant second) {
            return first.kind() == second.kind() && first.value().equals(second.value());
        } else if (one instanceof Term.Cell first && other instanceof Term.Cell second) {
            return first.stored().equals(second.stored()) && first.field().equals(second.field());
        } else if (!operation(one).isEmpty() && operation(one).equals(operation(other))) {
            return one.operands().size() == other.operands().size()
                    && IntStream.range(0, one.operands().size())
                            .allMatch(i -> isSame(
                                    one.operands().get(i), other.operands().get(i)));
        } else if (!(one instanceof Term.Opaque && other instanceof Term.Opaque)) {
            return one.equals(other);
        }
        String first = bare(one);
        String second = bare(other);
        return first.equals(second) || first.endsWith("." + second) || second.endsWith("." + first);
    }

    /** Empty unless it depends on nothing but its operands. */
    private static String operation(Term term) {
        if (term instanceof Term.Call call) {
            return call.name();
        }
        return term instanceof Term.Cast cast
                ? "AS " + cast.type()
                : term instanceof Term.Stored stored ? "AS " + stored.field() : "";
    }

    private static String bare(Term term) {
        return PIECES.matcher(term.text())
                .replaceAll(piece -> Matcher.quoteReplacement(
                        piece.group(1) != null
                                ? piece.group()
                                : piece.group().replaceAll("[`\"() ]", "").toLowerCase(Locale.ROOT)));
    }

    /** Where the server finds a plain output, counted from 1, since it is sent only those. */
    int placeOnServer(int index) {
        return (int) outputs.subList(0, index + 1).stream()
                .filter(output -> output.term().isPlain())
                .count();
    }
}
