package dev.junkfood.ceb.internal.binding.input;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Judges a key that was sent several times for a field that takes one value. */
public final class RepeatedValues {
    private RepeatedValues() {}

    /** Converts the value, or the one value that all of its repeats agree on. */
    public static @Nullable Object single(Object sent, Function<Object, @Nullable Object> convert) {
        List<?> repeats = sent instanceof Collection || sent instanceof Object[] ? Elements.of(sent) : null;
        if (repeats == null || repeats.isEmpty()) {
            return convert.apply(sent);
        }
        List<@Nullable Object> values = new ArrayList<>();
        for (Object repeat : repeats) {
            values.add(repeat == null ? null : convert.apply(repeat));
        }
        // A form sends a hidden "0" and then the ticked checkbox's "1".
        if (values.equals(List.of(false, true))) {
            return true;
        }
        for (Object value : values) {
            if (!Objects.deepEquals(value, values.get(0))) {
                throw new ConversionException("was sent more than once with different values; send one");
            }
        }
        return values.get(0);
    }
}
