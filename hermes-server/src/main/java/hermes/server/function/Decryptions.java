package hermes.server.function;

import hermes.HermesException;
import hermes.core.pack.Pack;
import hermes.core.pack.Unpacker;
import hermes.core.pack.Value;
import hermes.server.function.Ciphertexts.Argument;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The functions that need a secret key. */
final class Decryptions {
    private final Ciphertexts ciphertexts;
    private final List<Unpacker> secretKeys;

    Decryptions(Ciphertexts ciphertexts, List<Unpacker> secretKeys) {
        this.ciphertexts = ciphertexts;
        this.secretKeys = List.copyOf(secretKeys);
    }

    /** Fails on a keyless service, before any row is read. */
    void requireSecretKey() {
        if (secretKeys.isEmpty()) {
            throw new HermesException("the service holds no secret key; select the ciphertext and give it to"
                    + " hermes decrypt, or use the client library");
        }
    }

    Result integer(Row row) {
        return decrypt(row, argument -> integer(argument.value()));
    }

    Result integer(Value value) {
        BigDecimal number = unpacker(value).sum(value);
        try {
            return new Result.Bigint(number.longValueExact());
        } catch (ArithmeticException e) {
            throw new HermesException("the result is no BIGINT: it has decimals or is too large; use HERMES_DEC_SUM");
        }
    }

    Result decimal(Row row) {
        return decrypt(
                row,
                argument -> Result.text(
                        unpacker(argument.value()).sum(argument.value()).toPlainString()));
    }

    Result vector(Row row) {
        return decrypt(row, argument -> {
            long count = row.has(1) ? row.integer(1, "count") : Long.MAX_VALUE;
            if (count < 0) {
                throw HermesException.of("the count %d is negative", count);
            }
            return Result.text(unpacker(argument.value()).values(argument.as(Pack.class)).stream()
                    .limit(count)
                    .map(BigDecimal::toPlainString)
                    .collect(Collectors.joining(",")));
        });
    }

    Result refresh(Row row) {
        return decrypt(row, argument -> {
            Unpacker unpacker = unpacker(argument.value());
            return argument.answer(unpacker.refresh(argument.as(Pack.class), unpacker.packer()));
        });
    }

    private Result decrypt(Row row, Function<Argument, Result> function) {
        return row.isNull(0) ? Result.NULL : function.apply(ciphertexts.read(row, 0));
    }

    private Unpacker unpacker(Value value) {
        for (Unpacker unpacker : secretKeys) {
            if (unpacker.packer().keyId().equals(value.keyId())) {
                return unpacker;
            }
        }
        throw HermesException.of(
                "the %s is under another key: the service holds no secret key for %s; use hermes decrypt",
                value.kind(), value.keyId());
    }
}
