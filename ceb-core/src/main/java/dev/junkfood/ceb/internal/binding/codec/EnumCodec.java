package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.Names;
import dev.junkfood.ceb.internal.binding.input.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An enum, stored as its constant's name.
 *
 * @param aliases the constants by the other names that their annotations give them
 * @param creator finds a constant for a caller's text that is no name, or returns null
 */
public record EnumCodec(
        Class<?> type,
        Map<String, Object> aliases,
        @Nullable Function<String, @Nullable Object> creator) implements ScalarCodec {
    @Override
    public @Nullable Object convert(Object sent) {
        if (type.isInstance(sent)) {
            return sent;
        }
        boolean coded = sent instanceof Number && (creator != null || !aliases.isEmpty());
        if (!coded && !(sent instanceof CharSequence)) {
            throw expected(sent);
        }
        String text = Text.trim(Text.whole(sent.toString()));
        if (text.isEmpty()) {
            return null;
        }
        Object constant = aliases.containsKey(text) ? aliases.get(text) : named(text);
        constant = constant != null ? constant : spelledLike(text);
        constant = constant != null || creator == null ? constant : creator.apply(text);
        if (constant == null) {
            throw expected(sent);
        }
        return constant;
    }

    @SuppressWarnings({"unchecked", "rawtypes"}) // The class is an enum, whose own table of names is the fastest.
    private @Nullable Object named(String name) {
        try {
            return Enum.valueOf((Class) type, name);
        } catch (IllegalArgumentException unknown) {
            return null;
        }
    }

    private @Nullable Object spelledLike(String text) {
        String key = Names.key(text);
        // A leading dash is a sign, not a separator.
        List<Object> alike = Stream.concat(
                        Arrays.stream(type.getEnumConstants())
                                .map(constant -> Map.<String, Object>entry(name(constant), constant)),
                        aliases.entrySet().stream())
                .filter(entry -> !text.startsWith("-") && !entry.getKey().startsWith("-"))
                .filter(entry -> Names.key(entry.getKey()).equals(key))
                .map(Map.Entry::getValue)
                .distinct()
                .toList();
        return alike.size() == 1 ? alike.get(0) : null;
    }

    private ConversionException expected(Object found) {
        String names =
                Arrays.stream(type.getEnumConstants()).map(EnumCodec::name).collect(Collectors.joining(", "));
        return ConversionException.expected("one of " + names, found);
    }

    private static String name(Object constant) {
        return ((Enum<?>) constant).name();
    }

    @Override
    public Object write(Object value, WriteMode mode, int room) {
        return name(value);
    }

    @Override
    public Object read(Object stored) {
        Object constant = stored instanceof String name ? named(name) : null;
        constant = constant != null ? constant : aliases.get(stored.toString());
        if (constant == null) {
            throw expected(stored);
        }
        return constant;
    }

    @Override
    public @Nullable Object placeholder() {
        return Arrays.stream(type.getEnumConstants()).findFirst().orElse(null);
    }
}
