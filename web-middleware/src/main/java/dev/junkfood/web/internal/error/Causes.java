package dev.junkfood.web.internal.error;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks at exceptions whose classes belong to a container or framework that this module does not depend on. */
public final class Causes {
    /** Causes can form a loop, so every walk along them is bounded. */
    public static final int MAX = 16;

    private Causes() {}

    /** Returns the failure and its causes, outermost first. */
    static List<Throwable> of(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX)
                .toList();
    }

    static boolean is(Throwable failure, String typeName) {
        return supertype(failure, typeName) != null;
    }

    static @Nullable Class<?> supertype(Throwable failure, String name) {
        for (Class<?> type = failure.getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().equals(name)) {
                return type;
            }
            for (Class<?> implemented : type.getInterfaces()) {
                if (implemented.getName().equals(name)) {
                    return implemented;
                }
            }
        }
        return null;
    }
}
