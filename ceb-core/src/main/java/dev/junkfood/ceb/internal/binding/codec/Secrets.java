package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.Elements;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Finds sensitive fields and values, and keeps them out of text. */
public final class Secrets {
    private static final int SHORT = 4;
    private static final Pattern LOOKS_SECRET =
            Pattern.compile("pass_?(word|phrase|code)|passwd|(secret|token|credential)s?[0-9]*(_|$)"
                    + "|(^|_)(pwd|cvv|cvc|(api|private|secret|access|signing|encryption)_?keys?)[0-9]*(_|$)");

    private final Deque<Visit> waiting = new ArrayDeque<>();

    private record Visit(Codec codec, Object value, boolean sensitive) {}

    private Secrets() {}

    /** Refuses a class that would store a field whose name suggests a secret, unless the field is marked. */
    public static void requireMarks(ObjectCodec message) {
        for (Codec codec : storedParts(message)) {
            if (codec instanceof ValueCodec value && value.secretField() != null) {
                throw UnusableClass.error(
                        value.type(),
                        value.secretField(),
                        "is or looks like a secret, and would be stored in the class's one value as part of "
                                + message.type().getName() + ". Mark the field that holds the "
                                + value.type().getSimpleName()
                                + " @Sensitive, or this one @SafeToStore if it is not a secret.");
            }
            if (codec instanceof ObjectCodec object) {
                object.properties().forEach(property -> requireMark(message, object, property));
            }
        }
    }

    private static void requireMark(ObjectCodec message, ObjectCodec object, Property property) {
        boolean marked = property.sensitive() || property.safeToStore();
        if (!marked && !(property.codec() instanceof BooleanCodec) && looksSecret(property.name())) {
            String holder = object.equals(message)
                    ? ""
                    : ", and would be stored as part of " + message.type().getName();
            throw UnusableClass.error(
                    object.type(),
                    property.javaName(),
                    "looks like a secret" + holder
                            + ". Mark it @Sensitive to keep it out of the audit log, or @SafeToStore if it is not one.");
        }
    }

    public static boolean looksSecret(String storedName) {
        return LOOKS_SECRET.matcher(storedName).find();
    }

    public static boolean canOccurIn(Codec codec) {
        return storedParts(codec).stream()
                .anyMatch(part -> part instanceof ObjectCodec object
                        && object.properties().stream().anyMatch(Property::sensitive));
    }

    /** Returns the codecs that can be reached without passing through a sensitive field. */
    private static Set<Codec> storedParts(Codec start) {
        return start.reachable(codec -> codec instanceof ObjectCodec object
                ? object.properties().stream()
                        .filter(property -> !property.sensitive())
                        .map(Property::codec)
                        .toList()
                : codec.parts());
    }

    public static List<String> in(Codec codec, Object value) {
        Secrets secrets = new Secrets();
        secrets.add(codec, value, false);
        return secrets.collect();
    }

    public static List<String> in(List<Property> properties, @Nullable Object[] values) {
        Secrets secrets = new Secrets();
        for (int i = 0; i < values.length; i++) {
            if (!(values[i] instanceof InstanceFactory.Stored)) {
                secrets.add(
                        properties.get(i).codec(), values[i], properties.get(i).sensitive());
            }
        }
        return secrets.collect();
    }

    private void add(Codec codec, @Nullable Object value, boolean sensitive) {
        if (value != null) {
            Codec actual = codec instanceof SubtypeCodec subtypes ? subtypes.codecOf(value) : codec;
            if (actual instanceof ValueCodec single && single.storedAsObject()) {
                actual = single.objectForm();
            }
            waiting.add(new Visit(actual == null ? codec : actual, value, sensitive));
        }
    }

    /** Works on messages that cannot be stored too, since their errors need scrubbing most. */
    private List<String> collect() {
        Set<String> texts = new LinkedHashSet<>();
        IdentityHashMap<Object, Boolean> seen = new IdentityHashMap<>();
        while (!waiting.isEmpty()) {
            Visit visit = waiting.remove();
            Boolean before = seen.get(visit.value());
            if (before == null || (visit.sensitive() && !before)) {
                seen.put(visit.value(), visit.sensitive());
                if (!expand(visit) && visit.sensitive()) {
                    texts.add(text(visit));
                }
            }
        }
        return texts.stream()
                .filter(text -> !text.isEmpty())
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
    }

    private boolean expand(Visit visit) {
        Object value = visit.value();
        if (visit.codec() instanceof ObjectCodec object) {
            for (Property property : object.properties()) {
                add(property.codec(), peek(property, value), visit.sensitive() || property.sensitive());
            }
            return true;
        }
        if (visit.codec() instanceof ValueCodec single) {
            add(single.stored(), single.peek(value), visit.sensitive());
            return true;
        }
        if (value instanceof JsonNode node) {
            node.values().forEach(child -> add(visit.codec(), child, visit.sensitive()));
            return node.isContainer();
        }
        if (visit.codec() instanceof OptionalCodec optional) {
            add(optional.element(), OptionalCodec.content(value), visit.sensitive());
            return true;
        }
        Codec element = visit.codec().element();
        if (element == null) {
            return false;
        }
        Collection<?> items = value instanceof Map<?, ?> map ? map.values() : Elements.of(value);
        if (items == null || (element instanceof AnyCodec && (value instanceof char[] || value instanceof byte[]))) {
            return false;
        }
        items.forEach(item -> add(element, item, visit.sensitive()));
        return true;
    }

    private static @Nullable Object peek(Property property, Object owner) {
        try {
            return property.get(owner);
        } catch (ConversionException brokenGetter) {
            return null;
        }
    }

    private static String text(Visit leaf) {
        if (leaf.value() instanceof JsonNode node && node.isString()) {
            return node.stringValue();
        }
        if (leaf.value() instanceof byte[] bytes) {
            return Base64.getEncoder().encodeToString(bytes);
        }
        return leaf.value() instanceof char[] letters
                ? new String(letters)
                : leaf.value().toString();
    }

    /** A very short secret is replaced only where it stands alone, or every word would lose letters. */
    public static String scrub(String message, List<String> secrets) {
        String clean = message;
        for (String secret : secrets) {
            if (secret.isBlank() || !clean.contains(secret)) {
                continue;
            }
            clean = secret.length() >= SHORT
                    ? clean.replace(secret, ObjectCodec.REDACTED)
                    : clean.replaceAll(
                            "(?<![\\p{L}\\p{N}])" + Pattern.quote(secret) + "(?![\\p{L}\\p{N}])", ObjectCodec.REDACTED);
        }
        return clean;
    }
}
