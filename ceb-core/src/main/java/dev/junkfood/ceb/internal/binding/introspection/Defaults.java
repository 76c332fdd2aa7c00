package dev.junkfood.ceb.internal.binding.introspection;

import dev.junkfood.ceb.binding.Default;
import dev.junkfood.ceb.internal.binding.codec.Codec;
import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.document.JsonReader;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the text of a {@link Default} into stored data, from which each instance then reads a value of its own. */
final class Defaults {
    private Defaults() {}

    /**
     * Returns null if the field has no default.
     *
     * @throws IllegalArgumentException if the text does not fit the field, or the field is also required
     */
    static @Nullable Object storedValue(FieldUse use, Codec codec, boolean required) {
        Default mark = use.annotations().first(Default.class);
        if (mark == null) {
            return null;
        } else if (required) {
            throw use.error("is required, so its @Default would never be used. Keep one.");
        }
        return parse(mark.value(), "@Default(\"" + mark.value() + "\")", use, codec);
    }

    /** Returns the stored data that an annotation's text stands for. {@code what} names the annotation in an error. */
    static Object parse(String text, String what, FieldUse use, Codec codec) {
        Object json = JsonReader.document("{\"value\":" + text + "}")
                .filter(document -> document.size() == 1)
                .map(document -> document.get("value"))
                .filter(Defaults::holdsNoObject)
                .orElse(text);
        String problem = "";
        for (Object stored : List.of(text, json)) {
            try {
                codec.read(stored);
                return stored;
            } catch (ConversionException failure) {
                problem = failure.reason();
            }
        }
        throw use.error("has " + what + ", which " + problem
                + ". Write it as it is stored: text without quotes, a number, true, false, or a JSON list of those.");
    }

    /** An object's class may be the one that is still being described, and its defaults could then nest without end. */
    private static boolean holdsNoObject(@Nullable Object value) {
        return value instanceof List<?> items
                ? items.stream().allMatch(Defaults::holdsNoObject)
                : !(value instanceof Map<?, ?>);
    }
}
