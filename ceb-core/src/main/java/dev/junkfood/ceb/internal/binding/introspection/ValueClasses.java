package dev.junkfood.ceb.internal.binding.introspection;

import com.fasterxml.jackson.annotation.JsonKey;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.junkfood.ceb.binding.Personal;
import dev.junkfood.ceb.binding.SafeToStore;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.internal.binding.codec.Codec;
import dev.junkfood.ceb.internal.binding.codec.Instantiator;
import dev.junkfood.ceb.internal.binding.codec.ObjectCodec;
import dev.junkfood.ceb.internal.binding.codec.Property;
import dev.junkfood.ceb.internal.binding.codec.Secrets;
import dev.junkfood.ceb.internal.binding.codec.UnusableClass;
import dev.junkfood.ceb.internal.binding.codec.ValueCodec;
import dev.junkfood.ceb.internal.binding.input.Names;
import java.lang.annotation.Annotation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedWithParams;

/** Makes the codecs of classes that stand for one value: by a converter, by {@code @JsonValue}, or as a map's key. */
final class ValueClasses {
    private final Introspector introspector;
    private final CodecFactory codecs;

    ValueClasses(Introspector introspector, CodecFactory codecs) {
        this.introspector = introspector;
        this.codecs = codecs;
    }

    /** Returns the field or method that is marked as a class's one value, or as its key in a map. */
    static @Nullable AnnotatedMember accessor(AnnotatedClass type, Class<? extends Annotation> mark) {
        List<AnnotatedMember> members = new ArrayList<>();
        type.memberMethods().forEach(members::add);
        type.fields().forEach(members::add);
        return members.stream()
                .filter(member -> member.hasAnnotation(mark))
                .filter(member -> Annotations.attribute(member.getAnnotation(mark), "value") == null)
                .findFirst()
                .orElse(null);
    }

    Codec converted(JavaType type, Converter converter, FieldUse use) {
        Codec stored = codecs.of(introspector.type(converter.storedType()), use.withoutAnnotations());
        boolean own = CodecFactory.isUsersOwn(type.getRawClass());
        List<Members> members = own ? MemberCollector.of(introspector, type) : List.of();
        if (!PersonalFields.canOccurIn(stored)) {
            refusePersonal(type.getRawClass(), members, use);
        }
        // The converter decides what is stored, so only a field that is marked, and no mere name, is taken for a
        // secret.
        boolean keepsMarks = Secrets.canOccurIn(stored);
        return new ValueCodec(
                type.getRawClass(),
                stored,
                converter.toStored(),
                converter.fromStored(),
                own ? codecs.objectIfPossible(type, false) : null,
                false,
                HelperFields.of(members, true),
                keepsMarks ? null : secretField(members, false));
    }

    /**
     * Returns the codec of a class with {@code @JsonValue} or a delegating creator, and null for any other. One that can be
     * stored field by field is, because annotations never change what is stored for a class that needs none.
     */
    @Nullable
    Codec annotated(JavaType type, FieldUse use) {
        ClassLayout layout = new ClassLayout(introspector, type);
        AnnotatedMember value = accessor(introspector.describe(type), JsonValue.class);
        if (value == null) {
            AnnotatedWithParams creator = layout.creators.delegating(false, null);
            return creator == null ? null : codec(type, layout, null, creator, codecs.object(type, false), use);
        }
        ObjectCodec object = layout.isPlainObject() ? codecs.objectIfPossible(type, true) : null;
        AnnotatedWithParams creator = creator(layout, value);
        if (creator == null && object == null) {
            throw UnusableClass.error(
                    type.getRawClass(),
                    "has @JsonValue, but cannot be made from that value. Add a constructor or a static method that takes"
                            + " it, and mark it @JsonCreator.");
        }
        return creator == null ? object : codec(type, layout, value, creator, object, use);
    }

    /** Returns the codec of a class as a key, by {@code @JsonKey}, {@code @JsonValue} or a record's one component. */
    @Nullable
    Codec key(JavaType type, FieldUse use) {
        Class<?> raw = type.getRawClass();
        AnnotatedClass described = introspector.describe(type);
        AnnotatedMember value = accessor(described, JsonKey.class);
        value = value != null ? value : accessor(described, JsonValue.class);
        if (value == null && raw.isRecord() && raw.getRecordComponents().length == 1) {
            value = described.findMethod(raw.getRecordComponents()[0].getName(), new Class<?>[0]);
        }
        ClassLayout layout = new ClassLayout(introspector, type);
        AnnotatedWithParams creator = value == null ? null : creator(layout, value);
        return creator == null ? null : codec(type, layout, value, creator, null, use);
    }

    private static @Nullable AnnotatedWithParams creator(ClassLayout layout, AnnotatedMember value) {
        AnnotatedWithParams marked = layout.creators.delegating(true, value.getRawType());
        boolean fits = marked != null
                && CodecFactory.boxed(marked.getRawParameterType(0))
                        .isAssignableFrom(CodecFactory.boxed(value.getRawType()));
        return fits ? marked : layout.creators.taking(value.getRawType());
    }

    private Codec codec(
            JavaType type,
            ClassLayout layout,
            @Nullable AnnotatedMember value,
            AnnotatedWithParams creator,
            @Nullable ObjectCodec object,
            FieldUse use) {
        Class<?> raw = type.getRawClass();
        SupportedAnnotations.checkClass(introspector, raw, Annotations.of(introspector.describe(type)));
        Annotations ofValue = value == null ? new Annotations() : Annotations.of(value);
        SupportedAnnotations.checkMember(introspector, raw, value == null ? "" : value.getName(), ofValue);
        if (object == null) {
            refusePersonal(raw, layout.members, use);
        }
        Executable make = Introspector.open((Executable) creator.getMember(), raw, "its creator");
        JavaType valueType = Introspector.real(value != null ? value.getType() : creator.getParameterType(0));
        return new ValueCodec(
                raw,
                codecs.of(valueType, new FieldUse(use.owner(), use.name(), ofValue)),
                value == null ? unused -> null : reader(value, raw),
                stored -> call(make, stored),
                object,
                object != null,
                HelperFields.of(layout.members, true),
                object != null ? null : secretField(layout.members, true));
    }

    static Function<Object, @Nullable Object> reader(AnnotatedMember value, Class<?> type) {
        AccessibleObject reader = value.getMember() instanceof Field field
                ? Introspector.open(field, type, "its value")
                : Introspector.open((Method) value.getMember(), type, "its value");
        return owner -> Property.get(reader, owner);
    }

    /** Throws what the creator threw. */
    static Object call(Executable creator, Object value) {
        try {
            return Instantiator.call(creator, value);
        } catch (ReflectiveOperationException failure) {
            if (failure.getCause() instanceof Error error) {
                throw error;
            }
            throw failure.getCause() instanceof RuntimeException refusal ? refusal : new IllegalStateException(failure);
        }
    }

    private static @Nullable String secretField(List<Members> members, boolean byName) {
        return members.stream()
                .filter(member -> member.field != null && !member.annotations.has(SafeToStore.class))
                .filter(member -> member.annotations.has(Sensitive.class)
                        || member.annotations.hasAccess(JsonProperty.Access.WRITE_ONLY)
                        || (byName && Secrets.looksSecret(Names.snake(member.name))))
                .map(member -> member.name)
                .findFirst()
                .orElse(null);
    }

    /** A class that is stored as one value has no field that could be erased alone. */
    private static void refusePersonal(Class<?> type, List<Members> members, FieldUse use) {
        for (Members member : members) {
            if (member.annotations.has(Personal.class) && !use.annotations().has(Personal.class)) {
                throw use.error("has the type " + type.getName()
                        + ", which is stored as one value, so the @Personal on its field \"" + member.name
                        + "\" could not be erased. Mark this field @Personal instead.");
            }
        }
    }
}
