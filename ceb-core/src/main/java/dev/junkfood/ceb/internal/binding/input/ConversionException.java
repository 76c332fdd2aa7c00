package dev.junkfood.ceb.internal.binding.input;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A value cannot be converted. The path grows as the exception passes up through the value's containers. */
public final class ConversionException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final String REFUSED = "was refused by";
    private static final String TOO_DEEP = "is nested too deeply, or contains itself";

    private final String reason;
    private final String path;

    public ConversionException(String reason) {
        this(reason, "", null);
    }

    public ConversionException(String reason, @Nullable Throwable cause) {
        this(reason, "", cause);
    }

    private ConversionException(String reason, String path, @Nullable Throwable cause) {
        super(reason, cause, false, false);
        this.reason = reason;
        this.path = path;
    }

    /** Passes on the words of a constructor or setter, which {@link #inField} drops again if they may quote a secret. */
    public static ConversionException refused(String by, String words) {
        return new ConversionException(REFUSED + " its " + by + " (" + words + ")");
    }

    /** Returns the room that is left inside a container. */
    public static int enter(int room) {
        if (room <= 0) {
            throw new ConversionException(TOO_DEEP);
        }
        return room - 1;
    }

    /** Says what was expected, and what kind of thing came instead. */
    public static ConversionException expected(String expected, Object found) {
        String kind;
        if (found instanceof Map) {
            kind = "an object";
        } else if (Elements.of(found) != null) {
            kind = "a list";
        } else if (found instanceof CharSequence || found instanceof Number || found instanceof Boolean) {
            return new ConversionException("must be " + expected);
        } else {
            kind = "a file or other kind of value";
        }
        return new ConversionException("must be " + expected + ", not " + kind);
    }

    /** The keys inside a sensitive value are secret too, so its path ends at the field. */
    public ConversionException inField(String name, boolean sensitive) {
        if (!sensitive) {
            return under(name);
        }
        return new ConversionException(reason.startsWith(REFUSED) ? REFUSED + " its class" : reason, name, null);
    }

    /** Says that a copy made from the stored data differs from the value that was sent. */
    public static ConversionException changed() {
        return new ConversionException("would read back as a different value");
    }

    public ConversionException at(Object key) {
        return under("[" + key + "]");
    }

    private ConversionException under(String step) {
        return new ConversionException(reason, reason.equals(TOO_DEEP) ? step : Names.join(step, path), getCause());
    }

    public String reason() {
        return reason;
    }

    public String path() {
        return path;
    }
}
