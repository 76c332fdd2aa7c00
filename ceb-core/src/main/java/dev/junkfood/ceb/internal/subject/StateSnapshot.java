package dev.junkfood.ceb.internal.subject;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.store.StoredDocument;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Currency;
import java.util.Date;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a fold's state can reach, in order, as it was at one moment. A command may change the state that it was
 * given, at any depth, so a cached state is used again only if a new snapshot of it is the same.
 *
 * @param parts the values that it holds, and the size of each collection
 * @param bytes an estimate of the memory that it takes
 * @param mutable whether any part could be changed, so that two threads must not share it
 */
record StateSnapshot(List<@Nullable Object> parts, long bytes, boolean mutable) {
    private static final int BYTES_PER_PART = 32;
    private static final Set<Class<?>> VALUES = Set.of(
            String.class,
            Boolean.class,
            Character.class,
            Byte.class,
            Short.class,
            Integer.class,
            Long.class,
            Float.class,
            Double.class,
            BigDecimal.class,
            BigInteger.class,
            UUID.class,
            Currency.class,
            Locale.class,
            URI.class,
            Class.class,
            Object.class,
            OptionalInt.class,
            OptionalLong.class,
            OptionalDouble.class);

    /** Empty for a class whose fields are closed to reflection. */
    private static final ClassValue<Optional<List<Field>>> FIELDS = new ClassValue<>() {
        @Override
        protected Optional<List<Field>> computeValue(Class<?> type) {
            List<Field> fields = Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                    .flatMap(each -> Arrays.stream(each.getDeclaredFields()))
                    .filter(field -> !Modifier.isStatic(field.getModifiers()))
                    .toList();
            return Optional.of(fields).filter(all -> all.stream().allMatch(Field::trySetAccessible));
        }
    };

    /** Returns nothing if the state holds an object whose contents cannot be read. */
    static Optional<StateSnapshot> of(Object state) {
        List<@Nullable Object> parts = new ArrayList<>();
        List<@Nullable Object> waiting = new ArrayList<>(List.of(state));
        IdentityHashMap<Object, Integer> seen = new IdentityHashMap<>();
        long bytes = 0;
        boolean mutable = false;
        while (!waiting.isEmpty()) {
            Object part = waiting.remove(waiting.size() - 1);
            bytes += BYTES_PER_PART;
            if (part == null || isValue(part)) {
                parts.add(part);
                bytes += part instanceof String text ? 2L * text.length() : 0;
                bytes += part instanceof StoredDocument record ? Fields.bytes(record.fields()) : 0;
            } else if (seen.putIfAbsent(part, parts.size()) != null) {
                parts.add(List.of(seen.get(part)));
            } else {
                int before = waiting.size();
                if (!addContents(part, waiting)) {
                    return Optional.empty();
                }
                parts.add(List.of(part.getClass(), waiting.size() - before));
                mutable |= isMutable(part);
            }
        }
        return Optional.of(new StateSnapshot(parts, bytes, mutable));
    }

    private static boolean isValue(Object part) {
        return VALUES.contains(part.getClass())
                || part instanceof Enum<?>
                || part instanceof StoredDocument
                || part.getClass().getPackageName().equals("java.time");
    }

    /** Returns false if they cannot be read. */
    @SuppressWarnings("JavaUtilDate") // The application chose the type.
    private static boolean addContents(Object part, List<@Nullable Object> waiting) {
        if (part instanceof Collection<?> items) {
            waiting.addAll(items);
        } else if (part instanceof Map<?, ?> map) {
            map.forEach((key, value) -> Collections.addAll(waiting, key, value));
        } else if (part instanceof Optional<?> optional) {
            optional.ifPresent(waiting::add);
        } else if (part instanceof byte[] bytes) {
            waiting.add(new String(bytes, ISO_8859_1));
        } else if (part.getClass().isArray()) {
            IntStream.range(0, Array.getLength(part)).forEach(i -> waiting.add(Array.get(part, i)));
        } else if (part instanceof Date date) {
            waiting.add(date.getTime());
        } else {
            Optional<List<Field>> fields = FIELDS.get(part.getClass());
            fields.ifPresent(all -> all.forEach(field -> waiting.add(read(field, part))));
            return fields.isPresent();
        }
        return true;
    }

    private static boolean isMutable(Object part) {
        if (part instanceof Optional<?> || part.getClass().getName().startsWith("java.util.ImmutableCollections$")) {
            return false;
        }
        return part instanceof Collection<?>
                || part instanceof Map<?, ?>
                || part.getClass().isArray()
                || FIELDS.get(part.getClass())
                        .map(all -> all.stream().anyMatch(field -> !Modifier.isFinal(field.getModifiers())))
                        .orElse(true);
    }

    private static @Nullable Object read(Field field, Object owner) {
        try {
            return field.get(owner);
        } catch (IllegalAccessException e) {
            throw new LinkageError("The field " + field + " was made accessible.", e);
        }
    }
}
