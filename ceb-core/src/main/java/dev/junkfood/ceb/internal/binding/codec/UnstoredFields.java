package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Notices data in fields that are neither stored nor transient. A lock or a cache may differ in a copy. A field may not
 * if the class's own equals method or the field's declaration shows that it is part of the value.
 */
public final class UnstoredFields {
    public static final UnstoredFields NONE = new UnstoredFields(List.of(), false);

    /**
     * One such field.
     *
     * @param data reads it, or calls its accessor, if it is declared the way that data is; otherwise null
     * @param exposed whether it is a single value that other classes can read
     */
    public record Unstored(Field field, @Nullable AccessibleObject data, boolean exposed) {}

    private final List<Unstored> fields;
    private final boolean valueClass;

    /** {@code valueClass} says that the class is stored as one value, and so its equals method has the last word. */
    public UnstoredFields(List<Unstored> fields, boolean valueClass) {
        this.fields = List.copyOf(fields);
        this.valueClass = valueClass;
    }

    public static boolean holdsState(Field field) {
        return !field.isSynthetic() && (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0;
    }

    /**
     * Two copies from the same data tell what can be compared at all: a lock, or an object with no equals method, differs
     * even between them.
     *
     * @throws ConversionException if the copy has lost part of the value
     */
    void compare(Object sent, Object copy, Supplier<Object> anotherCopy) {
        if (valueClass ? sent.equals(copy) : fields.isEmpty()) {
            return;
        }
        List<Unstored> changed = fields.stream()
                .filter(each -> differs(each.field(), sent, copy))
                .toList();
        if (changed.isEmpty() && !valueClass) {
            return;
        }
        Object again = anotherCopy.get();
        for (Unstored each : changed) {
            AccessibleObject data = each.data();
            if (data != null && differs(data, sent, copy) && (each.exposed() || !differs(data, copy, again))) {
                throw lost(each);
            }
        }
        if (copy.equals(again) && !sent.equals(copy)) {
            throw valueClass ? ConversionException.changed() : lost(changed.get(0));
        }
    }

    private ConversionException lost(Unstored each) {
        return valueClass
                ? ConversionException.changed()
                : new ConversionException(
                        "has a value in its field \"" + each.field().getName() + "\", which is not stored");
    }

    private static boolean differs(AccessibleObject reader, Object one, Object other) {
        return !Objects.deepEquals(Property.get(reader, one), Property.get(reader, other));
    }
}
