package dev.junkfood.ceb.test;

import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.assertj.core.api.recursive.comparison.ComparingFields;
import org.assertj.core.api.recursive.comparison.RecursiveComparisonConfiguration;
import org.jspecify.annotations.Nullable;

/** Compares an event that was read back, in all but the fields that are not meant to come back: transient and redacted ones. */
final class StoredFields extends ComparingFields {
    private final Set<String> redacted = new HashSet<>();

    private StoredFields() {}

    static RecursiveComparisonConfiguration comparison(Map<String, Object> data) {
        StoredFields fields = new StoredFields();
        fields.findRedacted(data);
        return RecursiveComparisonConfiguration.builder()
                .withIntrospectionStrategy(fields)
                // A field declared as Object gives each number back in its stored width.
                .withEqualsForType(StoredFields::sameNumber, Number.class)
                .build();
    }

    private static boolean sameNumber(@Nullable Number one, @Nullable Number other) {
        if (one == null || other == null || String.valueOf(one).equals(String.valueOf(other))) {
            return String.valueOf(one).equals(String.valueOf(other));
        }
        return Double.isFinite(one.doubleValue())
                && Double.isFinite(other.doubleValue())
                && new BigDecimal(one.toString()).compareTo(new BigDecimal(other.toString())) == 0;
    }

    private void findRedacted(@Nullable Object data) {
        if (data instanceof Map<?, ?> fields) {
            fields.forEach((name, value) -> {
                if ("[redacted]".equals(value)) {
                    redacted.add(letters(String.valueOf(name)));
                }
                findRedacted(value);
            });
        } else if (data instanceof List<?> items) {
            items.forEach(this::findRedacted);
        }
    }

    private static String letters(String name) {
        return name.replace("_", "").toLowerCase(Locale.ROOT);
    }

    @Override
    public Set<String> getChildrenNodeNamesOf(@Nullable Object node) {
        Set<String> names = new HashSet<>(super.getChildrenNodeNamesOf(node));
        Set<String> lasting = new HashSet<>();
        for (Class<?> level = node == null ? null : node.getClass(); level != null; level = level.getSuperclass()) {
            Arrays.stream(level.getDeclaredFields())
                    .filter(field ->
                            !Modifier.isTransient(field.getModifiers()) && !redacted.contains(letters(field.getName())))
                    .forEach(field -> lasting.add(field.getName()));
        }
        names.retainAll(lasting);
        return names;
    }
}
