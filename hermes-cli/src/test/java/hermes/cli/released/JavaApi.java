package hermes.cli.released;

import static java.util.stream.Collectors.joining;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import hermes.HermesException;
import hermes.sql.HermesProxy;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.List;
import java.util.stream.Stream;

/** What a program may be compiled or linked against: generic signatures, checked exceptions, and shapes of types. */
public final class JavaApi {
    private final Promises promises = Promises.none();

    private JavaApi() {}

    public static Promises ofThisBuild() {
        Stream<Class<?>> client = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("hermes.client").stream()
                        .filter(type ->
                                type.isTopLevelClass() && type.getPackageName().equals("hermes.client"))
                        .map(JavaClass::reflect);
        return of(Stream.concat(client, Stream.of(HermesException.class, HermesProxy.class))
                .toList());
    }

    static Promises of(List<Class<?>> types) {
        JavaApi api = new JavaApi();
        types.forEach(api::type);
        return api.promises;
    }

    private void type(Class<?> type) {
        if (!isVisible(type.getModifiers())) {
            return;
        }
        String name = type.getName();
        promises.add(name + " is " + access(type.getModifiers()) + kind(type) + variables(type.getTypeParameters()));
        supertypes(name, type);
        subtypes(name, type);
        if (type.isRecord()) {
            // A record pattern names all components, in order.
            promises.add(name + " has the components "
                    + Stream.of(type.getRecordComponents())
                            .map(RecordComponent::getName)
                            .collect(joining(", ")));
        }
        Stream.of(type.getDeclaredConstructors())
                .filter(JavaApi::isOffered)
                .forEach(constructor -> promises.add(name + " has " + access(constructor.getModifiers())
                        + variables(constructor.getTypeParameters()) + "new" + parameters(constructor)));
        // A member may move to a superclass, or be inherited from an internal one.
        Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods()))
                .filter(method -> isOffered(method) && !isOfTheJdk(method))
                .forEach(method -> method(type, method));
        Stream.concat(Stream.of(type.getFields()), Stream.of(type.getDeclaredFields()))
                .filter(JavaApi::isOffered)
                .forEach(field -> field(name, field));
        Stream.of(type.getDeclaredClasses()).forEach(this::type);
    }

    private void supertypes(String name, Class<?> type) {
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .filter(parent -> parent != Object.class)
                .forEach(parent -> promises.add(name + " is a " + brief(parent)));
        Stream.concat(Stream.<Class<?>>ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                .forEach(parent -> supertypes(name, parent));
    }

    /** A new abstract method breaks a user's subclass, and a new case breaks a switch that had them all. */
    private void subtypes(String name, Class<?> type) {
        if (type.isEnum()) {
            promises.limit(
                    name + " has as its cases",
                    Stream.of(type.getEnumConstants())
                            .map(each -> ((Enum<?>) each).name())
                            .toList());
        } else if (type.isSealed()) {
            promises.limit(
                    name + " has as its cases",
                    Stream.of(type.getPermittedSubclasses()).map(Class::getName).toList());
        } else if (isExtensible(type)) {
            promises.limit(
                    name + " can be extended, and leaves abstract",
                    Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods()))
                            .filter(method -> Modifier.isAbstract(method.getModifiers()))
                            .map(method -> method.getName() + parameters(method))
                            .toList());
        }
    }

    private void method(Class<?> type, Method method) {
        String call = method.getName() + parameters(method);
        promises.add(type.getName() + " has " + access(method.getModifiers()) + variables(method.getTypeParameters())
                + brief(method.getGenericReturnType()) + " " + call);
        if (isExtensible(type) && (method.getModifiers() & (Modifier.FINAL | Modifier.STATIC)) == 0) {
            promises.add(type.getName() + " lets a subclass override " + call);
        }
    }

    private void field(String name, Field field) {
        promises.add(
                name + " has " + access(field.getModifiers()) + brief(field.getGenericType()) + " " + field.getName());
        if (!Modifier.isFinal(field.getModifiers())) {
            promises.add(name + " lets a caller set " + field.getName());
        }
    }

    /** One checked exception less is a break too: a catch of what cannot be thrown does not compile. */
    private static String parameters(Executable code) {
        String list =
                Stream.of(code.getGenericParameterTypes()).map(JavaApi::brief).collect(joining(", ", "(", ")"));
        String checked = Stream.of(code.getExceptionTypes())
                .filter(thrown ->
                        !RuntimeException.class.isAssignableFrom(thrown) && !Error.class.isAssignableFrom(thrown))
                .map(JavaApi::brief)
                .sorted()
                .collect(joining(", "));
        return (code.isVarArgs() ? list.replace("[])", "...)") : list)
                + (checked.isEmpty() ? "" : " throws " + checked);
    }

    private static String variables(TypeVariable<?>[] variables) {
        return Stream.of(variables)
                .map(each -> "<" + each + " extends "
                        + Stream.of(each.getBounds()).map(JavaApi::brief).collect(joining(" & ")) + "> ")
                .collect(joining());
    }

    private static String kind(Class<?> type) {
        if (type.isInterface()) {
            return "interface";
        }
        boolean constructed = Stream.of(type.getDeclaredConstructors()).anyMatch(JavaApi::isOffered);
        return constructed && Modifier.isAbstract(type.getModifiers()) ? "abstract class" : "class";
    }

    private static boolean isExtensible(Class<?> type) {
        return !Modifier.isFinal(type.getModifiers())
                && !type.isSealed()
                && (type.isInterface()
                        || Stream.of(type.getDeclaredConstructors()).anyMatch(JavaApi::isOffered));
    }

    /** These stay with the supertype, whether or not the class overrides them. */
    private static boolean isOfTheJdk(Method method) {
        return method.getDeclaringClass().getName().startsWith("java.")
                || (method.getName() + parameters(method)).matches("toString\\(\\)|hashCode\\(\\)|equals\\(Object\\)");
    }

    private static boolean isOffered(Member member) {
        return isVisible(member.getModifiers()) && !member.isSynthetic();
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static String access(int modifiers) {
        return Modifier.toString(modifiers & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC)) + " ";
    }

    private static String brief(Type type) {
        return type.getTypeName().replaceAll("\\bjava\\.lang\\.(?=[A-Z])", "");
    }
}
