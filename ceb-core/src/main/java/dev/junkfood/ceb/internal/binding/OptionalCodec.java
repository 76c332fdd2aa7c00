package dev.junkfood.ceb.internal.binding;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An {@link Optional}, stored as its value or null. */
record OptionalCodec(Codec element) implements Codec {
    /** Returns what a stored null reads as. */
    static @Nullable Object ofNull(Codec codec) {
        return codec instanceof OptionalCodec ? Optional.empty() : null;
    }

    @Override
    public @Nullable Object bind(Object sent, InputPath place) {
        Object given = sent instanceof Optional<?> optional ? optional.orElse(null) : sent;
        Object value = given == null ? null : element.bind(given, place);
        return value == null ? null : Optional.of(value);
    }

    @Override
    public @Nullable Object write(Object value, boolean redact, int room) {
        Optional<?> optional = (Optional<?>) value;
        return optional.isEmpty() ? null : element.write(optional.get(), redact, room);
    }

    @Override
    public Object read(Object stored) {
        return Optional.of(element.read(stored));
    }

    @Override
    public Object absent() {
        return Optional.empty();
    }
}
