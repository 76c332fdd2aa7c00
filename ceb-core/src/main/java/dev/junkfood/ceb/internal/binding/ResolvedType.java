package dev.junkfood.ceb.internal.binding;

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
record ResolvedType(Class<?> raw, List<ResolvedType> arguments) {
    private static final ResolvedType ANY = new ResolvedType(Object.class, List.of());

    static ResolvedType of(Type type, Map<Type, ResolvedType> variables) {
        if (type instanceof ParameterizedType generic) {
            return new ResolvedType(
                    (Class<?>) generic.getRawType(),
                    Arrays.stream(generic.getActualTypeArguments())
                            .map(argument -> of(argument, variables))
                            .toList());
        }
        if (type instanceof GenericArrayType array) {
            ResolvedType component = of(array.getGenericComponentType(), variables);
            return new ResolvedType(component.raw().arrayType(), List.of(component));
        }
        if (type instanceof WildcardType wildcard) {
            return of(wildcard.getUpperBounds()[0], variables);
        }
        if (type instanceof TypeVariable<?> variable) {
            ResolvedType known = variables.get(variable);
            return known != null ? known : of(variable.getBounds()[0], Map.of(variable, ANY));
        }
        Class<?> raw = (Class<?>) type;
        return new ResolvedType(raw, raw.isArray() ? List.of(of(raw.getComponentType(), variables)) : List.of());
    }

    ResolvedType argument(int index) {
        return index < arguments.size() ? arguments.get(index) : ANY;
    }

    int depth() {
        return 1 + arguments.stream().mapToInt(ResolvedType::depth).max().orElse(0);
    }

    /** Returns what the type variables of this class and its superclasses stand for. */
    Map<Type, ResolvedType> variables() {
        Map<Type, ResolvedType> variables = new HashMap<>();
        ResolvedType level = this;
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
