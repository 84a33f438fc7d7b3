package hermes.seal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import hermes.core.bfv.Ciphertext;
import hermes.core.pack.ParameterSet;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Microsoft SEAL with one key folder. All oracles share one node process, which ends with its input. */
record Oracle(ParameterSet set, Path folder) {
    static final Path CHECKOUT = Path.of(System.getProperty("hermes.checkout"));
    static final Path EXAMPLE = CHECKOUT.resolve("examples/seal");

    /** The rotations that the large key sets have here: all 26 would take half a gigabyte. */
    static final List<Integer> FEW_STEPS = List.of(1, -1, 4);

    private static final Gson GSON = new Gson();
    private static final Process NODE = start();
    private static final Map<ParameterSet, Oracle> SEAL_KEYS = new EnumMap<>(ParameterSet.class);

    record Decrypted(long[] slots, int budget) {}

    /** SEAL with keys that it made itself. */
    static synchronized Oracle withSealKeys(ParameterSet set) {
        return SEAL_KEYS.computeIfAbsent(set, unused -> {
            Oracle oracle = inNewFolder(set, "seal");
            oracle.call("keygen", 2 * set.rowSize(), set == ParameterSet.DEFAULT ? List.of() : FEW_STEPS);
            return oracle;
        });
    }

    /** An oracle whose folder is empty, and lies in the build's output. */
    static Oracle inNewFolder(ParameterSet set, String maker) {
        try {
            Path folder = Files.createDirectories(CHECKOUT.resolve("hermes-seal/target/oracle/" + maker + "-" + set));
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
            return new Oracle(set, folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static InputStream stream(byte[] bytes) {
        return new ByteArrayInputStream(bytes);
    }

    static InputStream stream(String text) {
        return stream(text.getBytes(StandardCharsets.US_ASCII));
    }

    JsonElement call(String operation, Object... operands) {
        List<Object> request = new ArrayList<>(List.of(operation, folder.toString()));
        request.addAll(List.of(operands));
        synchronized (NODE) {
            try {
                NODE.outputWriter().append(GSON.toJson(request)).append('\n').flush();
                String line = NODE.inputReader().readLine();
                assertThat(line)
                        .as("node's answer; run npm ci in examples/seal")
                        .isNotNull();
                JsonObject answer = GSON.fromJson(line, JsonObject.class);
                assertThat(answer.get("error"))
                        .as("SEAL's error in " + operation)
                        .isNull();
                return answer.get("result");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    String text(String operation, Object... operands) {
        return call(operation, operands).getAsString();
    }

    /** Encrypts by the method of SEAL's encryptor that has this name. */
    String encrypt(String method, long... slots) {
        return text(
                "encrypt", method, Arrays.stream(slots).mapToObj(Long::toString).toList());
    }

    Decrypted decrypt(String ciphertext) {
        return GSON.fromJson(call("decrypt", ciphertext), Decrypted.class);
    }

    byte[] file(String name) {
        try {
            return Files.readAllBytes(folder.resolve(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    byte[] written(Consumer<SealWriter> contents) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        contents.accept(new SealWriter(set, bytes));
        return bytes.toByteArray();
    }

    String base64(Ciphertext ciphertext) {
        return Base64.getEncoder().encodeToString(written(out -> out.ciphertext(ciphertext)));
    }

    private static Process start() {
        try {
            Path script = CHECKOUT.resolve("hermes-seal/src/test/node/oracle.js");
            return new ProcessBuilder("node", script.toString(), EXAMPLE.toString())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException("these tests need Node.js", e);
        }
    }
}
