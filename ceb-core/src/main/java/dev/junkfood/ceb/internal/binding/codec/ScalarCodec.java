package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.InputPath;
import dev.junkfood.ceb.internal.binding.input.RepeatedValues;
import org.jspecify.annotations.Nullable;

/** A codec for one value with no parts, which a form may have sent several times. */
interface ScalarCodec extends Codec {
    /** Returns the field's value, or null for blank input. */
    @Nullable
    Object convert(Object sent);

    @Override
    default @Nullable Object bind(Object sent, InputPath place) {
        return RepeatedValues.single(sent, this::convert);
    }
}
