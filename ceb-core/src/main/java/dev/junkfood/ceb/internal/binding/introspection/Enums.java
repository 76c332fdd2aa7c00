package dev.junkfood.ceb.internal.binding.introspection;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.junkfood.ceb.internal.binding.codec.Codec;
import dev.junkfood.ceb.internal.binding.codec.EnumCodec;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedMethod;

/** Makes an enum's codec, with the names that Jackson's annotations give its constants. */
final class Enums {
    private Enums() {}

    static Codec of(Introspector introspector, JavaType javaType) {
        Class<?> type = javaType.getRawClass();
        if (Introspector.isJdk(type)) {
            return new EnumCodec(type, Map.of(), null);
        }
        AnnotatedClass described = introspector.describe(javaType);
        SupportedAnnotations.checkClass(introspector, type, Annotations.of(described));
        AnnotatedMember value = ValueClasses.accessor(described, JsonValue.class);
        Map<String, Annotations> annotations = new HashMap<>();
        described.fields().forEach(field -> annotations.put(field.getName(), Annotations.of(field)));
        Map<String, Object> aliases = new LinkedHashMap<>();
        for (Object constant : type.getEnumConstants()) {
            String name = ((Enum<?>) constant).name();
            Annotations ofConstant = annotations.getOrDefault(name, new Annotations());
            SupportedAnnotations.checkMember(introspector, type, name, ofConstant);
            ofConstant.names().forEach(alias -> aliases.putIfAbsent(alias, constant));
            if (value != null) {
                aliases.putIfAbsent(
                        String.valueOf(ValueClasses.reader(value, type).apply(constant)), constant);
            }
        }
        return new EnumCodec(type, aliases, creator(described));
    }

    private static @Nullable Function<String, @Nullable Object> creator(AnnotatedClass type) {
        for (AnnotatedMethod method : type.getFactoryMethods()) {
            JsonCreator mark = method.getAnnotation(JsonCreator.class);
            if (mark == null || mark.mode() == JsonCreator.Mode.DISABLED) {
                continue;
            }
            Class<?> takes =
                    method.getParameterCount() == 1 ? CodecFactory.boxed(method.getRawParameterType(0)) : Void.class;
            if (!takes.isAssignableFrom(String.class) && takes != Integer.class && takes != Long.class) {
                throw SupportedAnnotations.unsupported(
                        type.getRawType(), null, "a @JsonCreator that takes neither text nor a whole number");
            }
            Method factory = Introspector.open(method.getAnnotated(), type.getRawType(), "its creator");
            return text -> {
                try {
                    return ValueClasses.call(
                            factory,
                            takes == Integer.class
                                    ? (Object) Integer.valueOf(text)
                                    : takes == Long.class ? (Object) Long.valueOf(text) : text);
                } catch (RuntimeException unknown) {
                    return null;
                }
            };
        }
        return null;
    }
}
