package dev.junkfood.ceb.internal.binding;

import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.PositiveOrZero;
import jakarta.validation.constraints.Size;
import jakarta.validation.metadata.BeanDescriptor;
import jakarta.validation.metadata.ConstraintDescriptor;
import jakarta.validation.metadata.PropertyDescriptor;
import java.lang.annotation.Annotation;
import java.lang.annotation.ElementType;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Recognises valid messages without the validator, for classes that use only the commonest constraints on their own
 * fields. It never finds fault: whatever it cannot vouch for goes to the validator, which has the last word.
 */
final class QuickCheck implements Predicate<Object> {
    private record Rule(Field field, Predicate<@Nullable Object> passes) {}

    private final List<Rule> rules;

    private QuickCheck(List<Rule> rules) {
        this.rules = rules;
    }

    static Predicate<Object> of(BeanDescriptor bean) {
        List<Rule> rules = new ArrayList<>();
        boolean simple = !bean.hasConstraints();
        for (PropertyDescriptor property : bean.getConstrainedProperties()) {
            Field field = onlyField(bean.getElementClass(), property.getPropertyName());
            simple &= !property.isCascaded()
                    && property.getConstrainedContainerElementTypes().isEmpty()
                    && !property.findConstraints()
                            .declaredOn(ElementType.METHOD)
                            .hasConstraints();
            for (ConstraintDescriptor<?> constraint : property.getConstraintDescriptors()) {
                Predicate<@Nullable Object> passes = rule(constraint.getAnnotation());
                if (field == null || passes == null || !constraint.getPayload().isEmpty()) {
                    simple = false;
                } else {
                    rules.add(new Rule(field, passes));
                }
            }
        }
        return simple ? new QuickCheck(rules) : message -> false;
    }

    private static @Nullable Field onlyField(Class<?> type, String name) {
        List<Field> fields = new ArrayList<>();
        for (Class<?> level = type; level != null; level = level.getSuperclass()) {
            Arrays.stream(level.getDeclaredFields())
                    .filter(field -> field.getName().equals(name))
                    .forEach(fields::add);
        }
        return fields.size() == 1 && fields.get(0).trySetAccessible() ? fields.get(0) : null;
    }

    private static @Nullable Predicate<@Nullable Object> rule(Annotation constraint) {
        if (constraint instanceof NotNull) {
            return value -> value != null
                    && !(value instanceof java.util.OptionalInt
                            || value instanceof java.util.OptionalLong
                            || value instanceof java.util.OptionalDouble);
        }
        if (constraint instanceof NotBlank) {
            return value -> value instanceof String text
                    && !text.isEmpty()
                    && text.charAt(0) > ' '
                    && !Text.isSpace(text.charAt(0));
        }
        if (constraint instanceof NotEmpty) {
            return value -> size(value) > 0;
        }
        if (constraint instanceof Size size && size.min() >= 0) {
            int least = size.min();
            int most = size.max();
            return value -> value == null || (size(value) >= least && size(value) <= most);
        }
        if (constraint instanceof Min min) {
            return between(min.value(), Long.MAX_VALUE);
        }
        if (constraint instanceof Max max) {
            return between(Long.MIN_VALUE, max.value());
        }
        if (constraint instanceof Positive) {
            Predicate<@Nullable Object> whole = between(1, Long.MAX_VALUE);
            return value -> value instanceof BigDecimal number ? number.signum() > 0 : whole.test(value);
        }
        return constraint instanceof PositiveOrZero ? between(0, Long.MAX_VALUE) : null;
    }

    private static int size(@Nullable Object value) {
        if (value instanceof String text) {
            return text.length();
        }
        return value instanceof Collection<?> items ? items.size() : value instanceof Map<?, ?> map ? map.size() : -1;
    }

    private static Predicate<@Nullable Object> between(long least, long most) {
        BigDecimal low = BigDecimal.valueOf(least);
        BigDecimal high = BigDecimal.valueOf(most);
        return value -> {
            if (value instanceof Integer || value instanceof Long) {
                long number = ((Number) value).longValue();
                return number >= least && number <= most;
            }
            return value == null
                    || (value instanceof BigDecimal number
                            && number.compareTo(low) >= 0
                            && number.compareTo(high) <= 0);
        };
    }

    @Override
    public boolean test(Object message) {
        try {
            for (Rule rule : rules) {
                if (!rule.passes().test(rule.field().get(message))) {
                    return false;
                }
            }
            return true;
        } catch (IllegalAccessException closed) {
            return false;
        }
    }
}
