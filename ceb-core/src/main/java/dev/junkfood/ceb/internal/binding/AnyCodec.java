package dev.junkfood.ceb.internal.binding;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A field declared as {@code Object}. It holds plain data, because nothing says what class to read back. */
final class AnyCodec implements Codec {
    private final Scalars scalars;
    private final Codec lists = new ListCodec(this, values -> values);
    private final Codec maps = new MapCodec(new TextCodec(), this, false);

    AnyCodec(Scalars scalars) {
        this.scalars = scalars;
    }

    @Override
    public @Nullable Object bind(Object sent, InputPath place) {
        Codec codec = codec(sent);
        Object value = codec.bind(sent, place);
        return value == null || codec.element() != null ? value : codec.write(value, false, 0);
    }

    @Override
    public @Nullable Object write(Object value, boolean redact, int room) {
        return codec(value).write(value, redact, room);
    }

    @Override
    public Object read(Object stored) {
        return stored instanceof Map || stored instanceof List ? codec(stored).read(stored) : stored;
    }

    @Override
    public Codec element() {
        return this;
    }

    private Codec codec(Object value) {
        Codec scalar = scalars.ofValue(value);
        if (scalar != null) {
            return scalar;
        }
        if (value instanceof Map) {
            return maps;
        }
        if (value instanceof Collection || value.getClass().isArray()) {
            return lists;
        }
        throw ConversionException.expected("text, a number, true or false, a list or a map", value);
    }
}
