package dev.junkfood.ceb;

import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Finds the classes that a type stands for when it is registered. */
final class SealedTypes {
    private SealedTypes() {}

    /**
     * Returns the concrete classes that a sealed interface or sealed abstract class permits, at any depth, and any other
     * type by itself. A branch that is abstract and not sealed has no list of classes, so it adds none.
     */
    static List<Class<?>> expand(Class<?> type) {
        return isAbstract(type) && type.isSealed() ? permitted(type).distinct().toList() : List.of(type);
    }

    private static Stream<Class<?>> permitted(Class<?> type) {
        Stream<Class<?>> below = type.isSealed()
                ? Arrays.stream(type.getPermittedSubclasses()).flatMap(SealedTypes::permitted)
                : Stream.empty();
        return isAbstract(type) ? below : Stream.concat(Stream.of(type), below);
    }

    private static boolean isAbstract(Class<?> type) {
        return Modifier.isAbstract(type.getModifiers());
    }
}
