package hermes.seal;

import hermes.HermesException;
import hermes.core.bfv.EvaluationKeys;
import hermes.core.bfv.PublicKey;
import hermes.core.bfv.SecretKey;
import hermes.core.keys.KeyFile;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.KeyId;
import hermes.core.pack.ParameterSet;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** A folder with one key set in SEAL's format, an object a file. The secret key may be missing. */
record SealFolder(Path path) {
    static final String PARAMETERS = "parameters.seal";
    static final String SECRET = "secret.seal";
    static final String PUBLIC = "public.seal";
    static final String RELIN = "relin.seal";
    static final String GALOIS = "galois.seal";

    /** Reads the keys, and checks them against each other if the secret key is among them. */
    KeyMaterial read() {
        ParameterSet set = read(PARAMETERS, SealReader::parameters);
        SealReader reader = new SealReader(set);
        SecretKey secretKey = exists(SECRET) ? read(SECRET, reader::secretKey) : null;
        PublicKey publicKey = read(PUBLIC, reader::publicKey);
        EvaluationKeys evaluation =
                new EvaluationKeys(read(RELIN, reader::relinearisationKey), read(GALOIS, reader::galoisKeys));
        if (!evaluation.rotations().keySet().containsAll(EvaluationKeys.elements(set.context()))) {
            throw HermesException.of(
                    "%s lacks a rotation by a power of two; make SEAL's default Galois keys, with no list of steps",
                    path.resolve(GALOIS));
        }
        if (secretKey != null) {
            KeyTrial trial = new KeyTrial(set.context(), secretKey, publicKey, evaluation);
            requireMatch(trial.encrypts(), PUBLIC);
            requireMatch(trial.multiplies(), RELIN);
            requireMatch(trial.rotates(), GALOIS);
        }
        return new KeyMaterial(KeyId.of(set, publicKey), secretKey, publicKey, evaluation);
    }

    /** Fails unless a key set could be written here. */
    void requireNoKeys() {
        for (String name : List.of(PARAMETERS, SECRET, PUBLIC, RELIN, GALOIS)) {
            if (exists(name)) {
                throw HermesException.of(
                        "%s exists, and Hermes never overwrites a key; choose another folder", path.resolve(name));
            }
        }
    }

    /** Writes a key set. The parameters come last, so a folder that has them is whole. */
    void create(KeyMaterial keys) {
        requireNoKeys();
        ParameterSet set = keys.id().parameters();
        EvaluationKeys evaluation = keys.evaluationKeys();
        try {
            Files.createDirectories(path);
            if (keys.secretKey() != null) {
                ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                new SealWriter(set, bytes).secretKey(keys.secretKey());
                KeyFile.create(path.resolve(SECRET), bytes.toByteArray(), true);
            }
            write(PUBLIC, set, out -> out.publicKey(keys.publicKey()));
            write(RELIN, set, out -> out.relinearisationKey(evaluation.relinearisation()));
            write(GALOIS, set, out -> out.galoisKeys(evaluation.rotations()));
            write(PARAMETERS, set, SealWriter::parameters);
        } catch (IOException e) {
            throw new HermesException("cannot write keys to " + path + ": " + KeyFile.reason(e), e);
        }
    }

    private boolean exists(String name) {
        return Files.exists(path.resolve(name), LinkOption.NOFOLLOW_LINKS);
    }

    private void requireMatch(boolean matches, String name) {
        if (!matches) {
            throw HermesException.of(
                    "%s is damaged, or was not made from the secret key beside it", path.resolve(name));
        }
    }

    private <T> T read(String name, Function<InputStream, T> parser) {
        Path file = path.resolve(name);
        try (InputStream in = Files.newInputStream(file)) {
            return parser.apply(in);
        } catch (IOException e) {
            throw new HermesException("cannot read " + file + ": " + KeyFile.reason(e), e);
        } catch (HermesException e) {
            throw new HermesException(file + ": " + e.getMessage(), e);
        }
    }

    private void write(String name, ParameterSet set, Consumer<SealWriter> contents) throws IOException {
        try (FileChannel file =
                FileChannel.open(path.resolve(name), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(file));
            contents.accept(new SealWriter(set, out));
            out.flush();
            file.force(true);
        }
    }
}
