package dev.junkfood.ceb.internal.binding.introspection;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import dev.junkfood.ceb.binding.Personal;
import dev.junkfood.ceb.binding.SafeToStore;
import dev.junkfood.ceb.internal.binding.codec.Codec;
import dev.junkfood.ceb.internal.binding.codec.ObjectCodec;
import dev.junkfood.ceb.internal.binding.codec.Property;
import dev.junkfood.ceb.internal.binding.codec.UnusableClass;
import dev.junkfood.ceb.internal.binding.input.Names;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;

/** Decides which of a class's members are data, and how an instance is made from them. */
final class ClassLayout {
    /** Supplies the codec of a field. */
    interface Codecs {
        Codec of(JavaType type, FieldUse use);
    }

    final List<Members> members;
    final Creators creators;
    private final Introspector introspector;
    private final JavaType javaType;
    private final Class<?> type;
    private final AnnotatedClass described;
    private final Annotations ofClass;
    private final JsonIgnoreProperties.Value ignored;

    ClassLayout(Introspector introspector, JavaType type) {
        this.introspector = introspector;
        this.javaType = type;
        this.type = type.getRawClass();
        this.described = introspector.describe(type);
        this.ofClass = Annotations.of(described);
        this.ignored = JsonIgnoreProperties.Value.from(ofClass.first(JsonIgnoreProperties.class));
        this.members = MemberCollector.of(introspector, type);
        this.creators = new Creators(introspector, described, members);
    }

    /** Returns the type of a member's field, or else of its getter. */
    static JavaType heldType(Introspector introspector, Members member, JavaType owner) {
        if (member.field != null) {
            return introspector.resolve(member.field.getGenericType(), member.field, owner);
        }
        Method getter = Objects.requireNonNull(member.getter != null ? member.getter : member.annotatedGetter);
        return introspector.resolve(getter.getGenericReturnType(), getter, owner);
    }

    /** Returns whether the class can be stored field by field with no help from annotations, and nothing left out. */
    boolean isPlainObject() {
        Construction plain = creators.byParameterNames();
        if (plain == null || !plain.coversPlainly(members)) {
            return false;
        }
        Predicate<Members> stored =
                member -> member.isPlainData() || plain.arguments().contains(member);
        return members.stream().anyMatch(stored)
                && members.stream().noneMatch(member -> member.isFinal() && !stored.test(member));
    }

    ObjectCodec newCodec(boolean ignoreUnknown) {
        Set<String> dropped = ignored.getIgnored().stream().map(Names::key).collect(Collectors.toSet());
        return new ObjectCodec(type, ignoreUnknown || ignored.getIgnoreUnknown(), dropped);
    }

    /** @throws IllegalArgumentException if the class cannot be stored; it names the field and the remedy */
    void define(ObjectCodec codec, boolean hasValue, Codecs codecs) {
        SupportedAnnotations.checkClass(introspector, type, ofClass);
        described.memberMethods().forEach(method -> SupportedAnnotations.checkMethod(type, method));
        Construction plain = creators.byParameterNames();
        Construction chosen = choose(plain, hasValue);
        List<Property> properties = new ArrayList<>();
        List<Members> unstored = new ArrayList<>();
        for (Members member : ordered()) {
            int argument = chosen.arguments().indexOf(member);
            boolean constructed = plain != null && plain.arguments().contains(member);
            if (argument >= 0 || constructed || member.isData()) {
                properties.add(property(member, argument, constructed, codecs));
            } else if (member.field != null) {
                unstored.add(member);
            }
        }
        codec.define(properties, chosen.instantiator(), HelperFields.of(unstored, false));
        HelperFields.warn(introspector, type, unstored);
    }

    /** Annotations come first. A builder that none names is used when constructors and setters are not enough. */
    private Construction choose(@Nullable Construction plain, boolean hasValue) {
        if (type.getEnclosingClass() != null
                && !Modifier.isStatic(type.getModifiers())
                && (type.isMemberClass() || type.isAnonymousClass())) {
            throw UnusableClass.error(
                    type, "is an inner class, which cannot be built on its own. Make it a static or top-level class.");
        }
        Construction chosen = Builders.isNamed(ofClass)
                ? Builders.find(introspector, described, members)
                : creators.byAnnotation(hasValue);
        if (chosen == null && (plain == null || !plain.coversPlainly(members) || Builders.holdsDefaults(type))) {
            chosen = Builders.find(introspector, described, members);
        }
        chosen = chosen != null ? chosen : plain;
        if (chosen == null) {
            throw UnusableClass.error(
                    type,
                    "has no usable constructor. Add one with no parameters, or one whose parameters have the names and"
                            + " types of fields, and compile with -g (as Maven and Gradle do by default) or -parameters, so"
                            + " that the class keeps those names. A @JsonCreator, a builder or a converter(...) serves too.");
        }
        return chosen;
    }

    private List<Members> ordered() {
        JsonPropertyOrder order = ofClass.first(JsonPropertyOrder.class);
        if (order == null) {
            return members;
        }
        Stream<Members> first =
                Arrays.stream(order.value()).flatMap(name -> members.stream().filter(member -> member.isNamed(name)));
        Stream<Members> rest =
                members.stream().sorted(Comparator.comparing(member -> order.alphabetic() ? member.name : ""));
        return Stream.concat(first, rest).distinct().toList();
    }

    private Property property(Members member, int argument, boolean constructed, Codecs codecs) {
        SupportedAnnotations.checkMember(introspector, type, member.name, member.annotations);
        Method setter = argument >= 0 || (member.isPublicField() && !member.isFinal())
                ? null
                : member.setter != null ? member.setter : member.annotatedSetter;
        // An annotation alone does not replace a field's value with what some method makes of it.
        boolean annotatedPair = setter != null && member.setter == null;
        Method getter = member.getter != null || (member.field != null && !annotatedPair)
                ? member.getter
                : member.annotatedGetter;
        if (argument < 0 && setter == null && !constructed && !member.isWritableField()) {
            throw UnusableClass.error(
                    type,
                    member.name,
                    "cannot be set. Make it public and not final, give it a setter or a constructor parameter of the same"
                            + " name and type (compiled with -g or -parameters), or make it transient if it is not data.");
        }
        JavaType declared = setter != null
                ? introspector.resolve(setter.getGenericParameterTypes()[0], setter, javaType)
                : heldType(introspector, member, javaType);
        boolean byGetter = getter != null
                && (member.field == null
                        || (!member.isPublicField()
                                && same(
                                        introspector.resolve(getter.getGenericReturnType(), getter, javaType),
                                        declared)));
        Field field = member.field;
        boolean fieldFits = field != null && same(heldType(introspector, member, javaType), declared);
        if (setter != null
                && setter.equals(member.annotatedSetter)
                && member.setter == null
                && !byGetter
                && !fieldFits) {
            throw UnusableClass.error(
                    type,
                    member.name,
                    "has an annotated setter, but no field or getter of the same type to store it from. Add one.");
        }
        for (Annotated part : member.parts) {
            declared = introspector.refine(declared, part);
        }
        String item = "field \"" + member.name + "\"";
        Access access = Access.of(type, member, ignored);
        FieldUse use = new FieldUse(type, member.name, member.annotations);
        Codec codec = codecs.of(declared, use);
        return new Property(
                Names.snake(member.name),
                member.name,
                declared.getRawClass(),
                codec,
                byGetter ? open(getter, item) : open(field, item),
                field != null && byGetter && fieldFits && field.trySetAccessible() ? field : null,
                argument >= 0 ? null : setter != null ? open(setter, item) : open(field, item),
                argument,
                access.sensitive(),
                member.annotations.has(SafeToStore.class),
                owner(use, codec),
                new Property.Input(
                        member.annotations.names(),
                        access.serverSet(),
                        access.required(),
                        Defaults.storedValue(use, codec, access.required())));
    }

    private static Property.@Nullable Owner owner(FieldUse use, Codec codec) {
        Personal mark = use.annotations().first(Personal.class);
        if (mark == null) {
            return null;
        }
        String text = mark.replacement();
        return new Property.Owner(
                mark.of(),
                text.isEmpty() ? null : Defaults.parse(text, "the replacement \"" + text + "\"", use, codec));
    }

    private <A extends AccessibleObject & Member> AccessibleObject open(@Nullable A member, String item) {
        return Introspector.open(Objects.requireNonNull(member), type, item);
    }

    private static boolean same(JavaType one, JavaType other) {
        return one.toCanonical().equals(other.toCanonical());
    }
}
