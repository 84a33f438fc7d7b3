package hermes.fuzz;

import static hermes.fuzz.Specimens.CHOSEN;
import static hermes.fuzz.Specimens.KEYED;
import static hermes.fuzz.Specimens.OWNER;
import static hermes.fuzz.Specimens.SERVER;

import hermes.core.format.Form;
import hermes.core.format.ValueFormat;
import hermes.core.pack.Pack;
import hermes.core.pack.RowKeys;
import hermes.core.pack.Summation;
import hermes.core.pack.Value;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Stored values and key sets. What is read is summed, and whatever is written must be readable. */
public final class ValueTarget implements Target {
    public static void fuzzerTestOneInput(byte[] input) {
        new ValueTarget().accepts(input);
    }

    @Override
    public List<byte[]> seeds() {
        return Stream.concat(
                        Specimens.VALUES.stream().map(ValueFormat::write), Stream.of(ValueFormat.writeKeySet(CHOSEN)))
                .toList();
    }

    @Override
    public boolean accepts(byte[] input) {
        Reading.of(input.length, () -> ValueFormat.read(Form.toBinary(ByteBuffer.wrap(input))));
        ByteBuffer bytes = Shorthand.envelope(input);
        Optional<Value> value = Reading.of(bytes.limit(), () -> ValueFormat.read(bytes));
        Optional<RowKeys> keys = Reading.of(bytes.limit(), () -> ValueFormat.readKeySet(bytes));
        value.ifPresent(ValueTarget::use);
        keys.ifPresent(chosen -> sum(sum -> sum.addWhere(KEYED, chosen)));
        return value.isPresent() || keys.isPresent();
    }

    private static void use(Value value) {
        reread(value);
        sum(sum -> sum.add(value).add(value));
        if (value instanceof Pack pack) {
            sum(sum -> sum.addWhere(pack, CHOSEN));
        }
        Reading.unlessRefused(() -> OWNER.sum(value));
    }

    private static void sum(UnaryOperator<Summation> terms) {
        Reading.unlessRefused(() -> terms.apply(new Summation(SERVER)).total()).ifPresent(ValueTarget::reread);
    }

    private static void reread(Value value) {
        Value again = ValueFormat.read(ByteBuffer.wrap(ValueFormat.write(value)));
        if (again.count() != value.count() || again.scale() != value.scale()) {
            throw new AssertionError("a " + value.kind() + " changed by being written and read");
        }
    }
}
