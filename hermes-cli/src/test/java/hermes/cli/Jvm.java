package hermes.cli;

import java.nio.file.Path;

/** For tests that need a process of their own, for its environment, its terminal or its signals. */
final class Jvm {
    private Jvm() {}

    /** The shell words that run a class of this build. A JVM that inherits an ignored SIGINT would never see one. */
    static String running(Class<?> main) {
        return "env --default-signal=INT '%s' -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -cp '%s' '%s'"
                .formatted(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        System.getProperty("java.class.path"),
                        main.getName());
    }
}
