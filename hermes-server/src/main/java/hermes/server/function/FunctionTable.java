package hermes.server.function;

import hermes.HermesException;
import hermes.core.pack.Unpacker;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** Every SQL function. A test holds the shim's table, the install scripts and the reference to this one. */
public final class FunctionTable {
    private final Map<String, SqlFunction> functions = new LinkedHashMap<>();

    /** How a function is called. */
    public enum Kind {
        AGGREGATE,
        ROW,
        /** A row function that spends from its {@link Allowance}, and so may be tried on the event loop. */
        QUICK_ROW
    }

    /** A function, with the least and the most arguments that it takes. */
    public record SqlFunction(String name, Kind kind, int least, int most, Supplier<Call> calls) {
        public boolean aggregate() {
            return kind == Kind.AGGREGATE;
        }
    }

    /** @param secretKeys none, for a keyless service */
    public FunctionTable(Keyring keyring, HandleTable handles, List<Unpacker> secretKeys) {
        Ciphertexts ciphertexts = new Ciphertexts(keyring, handles);
        Encryptions encryptions = new Encryptions(keyring);
        aggregate("HERMES_PACK_CONVERT", 1, 2, encryptions::pack);
        aggregate("HERMES_PACK_KEYED", 2, 3, encryptions::keyedPack);
        aggregate("HERMES_PACK_GROUP_SUM", 1, 2, encryptions::groupSum);
        row("HERMES_ENC_SINGULAR", 1, 2, encryptions::scalar);
        row("HERMES_ENC_SINGULAR_BFV", 1, 2, encryptions::factor);

        Edits edits = new Edits(ciphertexts);
        quickRow("HERMES_PACK_ADD", 3, 3, edits::add);
        quickRow("HERMES_PACK_RMV", 2, 3, edits::remove);
        quickRow("HERMES_PACK_PUT", 3, 3, edits::put);
        quickRow("HERMES_PACK_DELETE", 2, 2, edits::delete);
        row("HERMES_PACK_COMPACT", 1, 1, edits::compact);

        Sums sums = new Sums(ciphertexts);
        aggregate("HERMES_PACK_GLOBAL_SUM", 1, 1, sums::sum);
        aggregate("HERMES_PACK_SUM_WHERE", 2, 2, sums::sum);
        aggregate("HERMES_KEY_SET", 1, 1, sums::keySet);
        aggregate("HERMES_CELL_SUM", 1, 2, () -> new CellSum(ciphertexts));
        row("HERMES_SUM_CIPHERS", 2, 2, sums::add);
        row("HERMES_MUL_BFV", 2, 2, sums::multiply);

        Inspections inspections = new Inspections(ciphertexts, keyring, handles);
        row("HERMES_COUNT", 1, 1, inspections::count);
        row("HERMES_INFO", 1, 1, inspections::info);
        row("HERMES_STATUS", 0, 0, row -> inspections.status(!secretKeys.isEmpty()));
        row("HERMES_HOLD", 1, 1, inspections::hold);
        row("HERMES_FETCH", 1, 1, inspections::fetch);
        row("HERMES_RELEASE", 1, 1, inspections::release);

        Decryptions decryptions = new Decryptions(ciphertexts, secretKeys);
        decrypting("HERMES_DEC_SUM", 1, decryptions, decryptions::decimal);
        decrypting("HERMES_DEC_SINGULAR", 1, decryptions, decryptions::integer);
        decrypting("HERMES_DEC_SINGULAR_BFV", 1, decryptions, decryptions::integer);
        decrypting("HERMES_DEC_VECTOR_SUMMABLE", 1, decryptions, decryptions::integer);
        decrypting("HERMES_DEC_VECTOR", 2, decryptions, decryptions::vector);
        decrypting("HERMES_PACK_REFRESH", 1, decryptions, decryptions::refresh);
        aggregate("HERMES_SUM_BFV", 1, 1, () -> {
            decryptions.requireSecretKey();
            return sums.sum((total, form, allowance) -> {
                allowance.requireWorker();
                return decryptions.integer(total);
            });
        });
    }

    public Collection<SqlFunction> all() {
        return List.copyOf(functions.values());
    }

    /** The function of this name, if it takes this many arguments. */
    public SqlFunction find(String name, int arguments) {
        SqlFunction function = functions.get(name);
        if (function == null) {
            throw new HermesException("the service has no such function: it is older than the shim; upgrade it");
        }
        if (arguments < function.least() || arguments > function.most()) {
            throw HermesException.of(
                    "it takes %d to %d arguments, not %d", function.least(), function.most(), arguments);
        }
        return function;
    }

    private void aggregate(String name, int least, int most, Supplier<Call> calls) {
        functions.put(name, new SqlFunction(name, Kind.AGGREGATE, least, most, calls));
    }

    private void row(String name, int least, int most, Function<Row, Result> function) {
        functions.put(name, new SqlFunction(name, Kind.ROW, least, most, () -> Call.ofRow(function)));
    }

    private void quickRow(String name, int least, int most, Function<Row, Result> function) {
        functions.put(name, new SqlFunction(name, Kind.QUICK_ROW, least, most, () -> Call.ofRow(function)));
    }

    private void decrypting(String name, int most, Decryptions decryptions, Function<Row, Result> function) {
        row(name, 1, most, row -> {
            decryptions.requireSecretKey();
            return function.apply(row);
        });
    }
}
