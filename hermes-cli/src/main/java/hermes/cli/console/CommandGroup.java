package hermes.cli.console;

import java.util.List;

/** Commands that belong together: one package, and one heading in the help. */
public record CommandGroup(String heading, List<Class<?>> commands) {
    public static CommandGroup of(String heading, Class<?>... commands) {
        return new CommandGroup(heading, List.of(commands));
    }
}
