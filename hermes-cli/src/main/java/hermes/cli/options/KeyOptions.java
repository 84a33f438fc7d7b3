package hermes.cli.options;

import hermes.HermesException;
import hermes.client.Keys;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.core.keys.KeyFolder;
import hermes.core.keys.Passphrase;
import hermes.sql.serve.RunningProxy;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** How commands find their keys. */
public final class KeyOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--keys",
            paramLabel = "DIR",
            description = "A key folder. Repeat it while a table changes keys. [HERMES_KEYS, separated by colons]")
    private List<Path> folders = new ArrayList<>();

    public static Keys open(Path folder) {
        return Keys.open(folder, passphrase(folder));
    }

    /** With the secret keys that are there. */
    public List<Keys> owner() {
        return folders().stream().map(KeyOptions::open).toList();
    }

    /** As {@link #owner}, for ciphertexts of no table. */
    public KeyChain chain() {
        return new KeyChain(folders().stream()
                .map(folder -> KeySet.open(folder, passphrase(folder)))
                .toList());
    }

    /** Public keys only, so that no passphrase is asked for. */
    public List<Keys> writer() {
        return folders().stream().map(Keys::openPublic).toList();
    }

    /** The public keys of those folders that have one, for work that can do without the others. */
    public static KeyChain publicKeys(List<Path> folders) {
        List<KeySet> sets = new ArrayList<>();
        for (Path folder : folders) {
            try {
                sets.add(KeySet.openPublic(folder));
            } catch (HermesException unusable) {
                // The command names the folder where it needs it.
            }
        }
        return new KeyChain(sets);
    }

    /** Gives a proxy every key folder. */
    public RunningProxy.Builder addTo(RunningProxy.Builder proxy) {
        folders().forEach(folder -> proxy.keys(folder, passphrase(folder)));
        return proxy;
    }

    /** The folders of the flag or of the environment, which may be none. */
    public List<Path> named() {
        return !folders.isEmpty()
                ? folders
                : Arrays.stream(System.getenv().getOrDefault("HERMES_KEYS", "").split(File.pathSeparator))
                        .filter(folder -> !folder.isEmpty())
                        .map(Path::of)
                        .toList();
    }

    private static Supplier<char[]> passphrase(Path folder) {
        return () -> Passphrase.ask(new KeyFolder(folder).secretFile());
    }

    private List<Path> folders() {
        List<Path> chosen = named();
        if (chosen.isEmpty()) {
            throw new ParameterException(spec.commandLine(), "Name the key folder with --keys or HERMES_KEYS");
        }
        return chosen;
    }
}
