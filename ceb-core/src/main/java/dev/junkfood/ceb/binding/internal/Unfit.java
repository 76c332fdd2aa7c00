package dev.junkfood.ceb.binding.internal;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A value cannot be converted. The path grows as the exception passes up through the value's containers. */
final class Unfit extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final String REFUSED = "was refused by";
    private static final String TOO_DEEP = "is nested too deeply, or contains itself";

    private final String reason;
    private final String path;

    Unfit(String reason) {
        this(reason, "", null);
    }

    Unfit(String reason, @Nullable Throwable cause) {
        this(reason, "", cause);
    }

    private Unfit(String reason, String path, @Nullable Throwable cause) {
        super(reason, cause, false, false);
        this.reason = reason;
        this.path = path;
    }

    /** Passes on the words of a constructor or setter, which {@link #in} drops again if they may quote a secret. */
    static Unfit refused(String by, String words) {
        return new Unfit(REFUSED + " its " + by + " (" + words + ")");
    }

    /** Returns the room that is left inside a container. */
    static int enter(int room) {
        if (room <= 0) {
            throw new Unfit(TOO_DEEP);
        }
        return room - 1;
    }

    /** Says what was expected, and what kind of thing came instead. */
    static Unfit expected(String expected, Object found) {
        String kind;
        if (found instanceof Map) {
            kind = "an object";
        } else if (ListCodec.items(found) != null) {
            kind = "a list";
        } else if (found instanceof CharSequence || found instanceof Number || found instanceof Boolean) {
            return new Unfit("must be " + expected);
        } else {
            kind = "a file or other kind of value";
        }
        return new Unfit("must be " + expected + ", not " + kind);
    }

    /** The keys inside a sensitive value are secret too, so its path ends at the field. */
    Unfit in(Property property) {
        if (!property.sensitive()) {
            return under(property.name());
        }
        return new Unfit(reason.startsWith(REFUSED) ? REFUSED + " its class" : reason, property.name(), null);
    }

    Unfit at(Object key) {
        return under("[" + key + "]");
    }

    private Unfit under(String step) {
        return new Unfit(reason, reason.equals(TOO_DEEP) ? step : Names.join(step, path), getCause());
    }

    String reason() {
        return reason;
    }

    String path() {
        return path;
    }
}
