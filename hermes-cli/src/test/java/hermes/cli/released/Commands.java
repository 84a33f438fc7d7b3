package hermes.cli.released;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The calls that the command's parser accepts. */
public final class Commands {
    private static final String ACCEPTS = " accepts ";

    private final Promises promises = Promises.none();
    private final Set<String> releasedWords = new TreeSet<>();

    private Commands() {}

    /** @param released earlier lines: a converter cannot list its words, so it is tried on theirs and its help's */
    public static Promises of(CommandLine root, Collection<String> released) {
        Commands commands = new Commands();
        released.stream()
                .filter(line -> line.contains(ACCEPTS))
                .forEach(line -> commands.releasedWords.add(line.substring(line.indexOf(ACCEPTS) + ACCEPTS.length())));
        commands.command("hermes", root.getCommandSpec());
        return commands.promises;
    }

    private void command(String name, CommandSpec spec) {
        List<String> required = new ArrayList<>();
        for (OptionSpec option : spec.options()) {
            for (String flag : option.names()) {
                argument(name + " " + flag, option);
                arity(name + " " + flag, option);
            }
            if (option.required()) {
                // The first name, so that a later one can be added behind it.
                required.add(option.names()[0]);
            }
        }
        for (PositionalParamSpec positional : spec.positionalParameters()) {
            String place = "argument " + (positional.index().min() + 1);
            argument(name + " " + place, positional);
            if (positional.arity().min() > 0) {
                required.add(
                        positional.arity().min() == 1
                                ? place
                                : place + " and " + (positional.arity().min() - 1) + " more");
            }
        }
        spec.argGroups().stream()
                .filter(group -> group.multiplicity().min() > 0)
                .map(ArgGroupSpec::synopsis)
                .forEach(required::add);
        promises.limit(name + " requires", required);
        spec.subcommands().forEach((word, command) -> command(name + " " + word, command.getCommandSpec()));
    }

    /** A flag that came to take a value, even an optional one, would swallow the word after it. */
    private void arity(String flag, OptionSpec option) {
        if (option.arity().max() == 0) {
            promises.add(flag + " takes no value");
        } else if (option.arity().min() == 0) {
            promises.add(flag + " may go without its value");
        }
        if (option.negatable()) {
            promises.add(flag + " can be negated");
        }
    }

    private void argument(String name, ArgSpec argument) {
        if (argument.arity().max() == 0) {
            return;
        }
        Class<?> type = argument.auxiliaryTypes()[0];
        String value = argument.typeInfo().isMap() ? "NAME=VALUE" : kind(type, argument.converters().length > 0);
        promises.add(name + " takes " + value
                + (argument.isOption() && argument.arity().max() > 1 ? ", " + argument.arity() + " times" : ""));
        if (value.equals("a long")) {
            promises.add(name + " takes an int");
        }
        if (argument.isMultiValue()) {
            promises.add(name + " can be repeated");
        }
        if (!argument.splitRegex().isEmpty()) {
            promises.add(name + " is split at " + argument.splitRegex());
        } else if (argument.isMultiValue()) {
            promises.add(name + " is not split");
        }
        words(argument, type).forEach(word -> promises.add(name + ACCEPTS + word));
    }

    private static String kind(Class<?> type, boolean converted) {
        if (type == int.class || type == Integer.class) {
            return "an int";
        }
        if (type == long.class || type == Long.class) {
            return "a long";
        }
        if (converted || type.isEnum()) {
            return "a word";
        }
        return type == String.class || type == Path.class ? "text" : "a " + type.getSimpleName();
    }

    private Stream<String> words(ArgSpec argument, Class<?> type) {
        if (argument.converters().length > 0) {
            // Of a map's two converters, the last is for the value.
            ITypeConverter<?> converter = argument.converters()[argument.converters().length - 1];
            String text = argument.paramLabel() + " " + String.join(" ", argument.description());
            Stream<String> help =
                    Stream.of(text.split("[\\s|]+")).flatMap(word -> Stream.of(word, word.replaceAll("[.,;:]$", "")));
            return Stream.concat(help, releasedWords.stream())
                    .filter(word -> !word.isEmpty() && converts(converter, word));
        }
        return !type.isEnum()
                ? Stream.empty()
                : Stream.of(type.getEnumConstants())
                        .flatMap(each -> Stream.of(each.toString(), ((Enum<?>) each).name()))
                        .map(word -> word.toLowerCase(Locale.ROOT));
    }

    private static boolean converts(ITypeConverter<?> converter, String word) {
        try {
            converter.convert(word);
            return true;
        } catch (Exception refused) {
            return false;
        }
    }
}
