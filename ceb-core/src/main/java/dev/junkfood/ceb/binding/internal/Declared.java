package dev.junkfood.ceb.binding.internal;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A declared type with its type variables filled in. An array's one argument is its component. */
record Declared(Class<?> raw, List<Declared> arguments) {
    private static final Declared ANY = new Declared(Object.class, List.of());

    static Declared of(Type type, Map<Type, Declared> variables) {
        if (type instanceof ParameterizedType generic) {
            return new Declared(
                    (Class<?>) generic.getRawType(),
                    Arrays.stream(generic.getActualTypeArguments())
                            .map(argument -> of(argument, variables))
                            .toList());
        }
        if (type instanceof GenericArrayType array) {
            Declared component = of(array.getGenericComponentType(), variables);
            return new Declared(component.raw().arrayType(), List.of(component));
        }
        if (type instanceof WildcardType wildcard) {
            return of(wildcard.getUpperBounds()[0], variables);
        }
        if (type instanceof TypeVariable<?> variable) {
            Declared known = variables.get(variable);
            return known != null ? known : of(variable.getBounds()[0], Map.of(variable, ANY));
        }
        Class<?> raw = (Class<?>) type;
        return new Declared(raw, raw.isArray() ? List.of(of(raw.getComponentType(), variables)) : List.of());
    }

    Declared argument(int index) {
        return index < arguments.size() ? arguments.get(index) : ANY;
    }

    int depth() {
        return 1 + arguments.stream().mapToInt(Declared::depth).max().orElse(0);
    }

    /** Returns what the type variables of this class and its superclasses stand for. */
    Map<Type, Declared> variables() {
        Map<Type, Declared> variables = new HashMap<>();
        Declared level = this;
        while (level.raw() != Object.class) {
            for (int i = 0; i < level.arguments().size(); i++) {
                variables.put(
                        level.raw().getTypeParameters()[i], level.arguments().get(i));
            }
            level = of(level.raw().getGenericSuperclass(), variables);
        }
        return variables;
    }
}
