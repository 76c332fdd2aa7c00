package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.InputPath;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A field declared as {@code Object}. It holds plain data, because nothing says what class to read back. */
public final class AnyCodec implements Codec {
    private final Scalars scalars;
    private final Codec lists = new ListCodec(this, values -> values, false);
    private final Codec maps = new MapCodec(new TextCodec(), this, LinkedHashMap::new, false);

    public AnyCodec(Scalars scalars) {
        this.scalars = scalars;
    }

    @Override
    public @Nullable Object bind(Object sent, InputPath place) {
        Codec codec = codec(sent);
        Object value = codec.bind(sent, place);
        return value == null || codec.element() != null ? value : codec.write(value, WriteMode.WITH_SECRETS, 0);
    }

    @Override
    public @Nullable Object write(Object value, WriteMode mode, int room) {
        return codec(value).write(value, mode, room);
    }

    @Override
    public Object read(Object stored) {
        return stored instanceof Map || stored instanceof List ? codec(stored).read(stored) : stored;
    }

    /** Only the plain data is promised to come back, so an Integer may return as a Long and a date as its text. */
    @Override
    public void compare(Object sent, Object copy, WriteMode mode) {
        if (!StoredData.same(write(sent, WriteMode.IDENTITY, DEEPEST), write(copy, WriteMode.IDENTITY, DEEPEST))) {
            throw ConversionException.changed();
        }
    }

    @Override
    public boolean takesAnyText() {
        return true;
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
