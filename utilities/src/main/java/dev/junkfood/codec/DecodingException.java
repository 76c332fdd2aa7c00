package dev.junkfood.codec;

/**
 * Input cannot be decoded. The message gives the offset and the cause, and none of the input. A stream throws an
 * {@link java.io.IOException} with the same message, and this as its cause.
 */
public final class DecodingException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final long offset;
    private final String problem;

    DecodingException(String format, long offset, String problem) {
        super("Cannot decode " + format + " at offset " + offset + ": " + problem + ".");
        this.offset = offset;
        this.problem = problem;
    }

    /** Returns the offset from 0 in the input or, where the result is not text in a charset, in the decoded bytes. */
    public long offset() {
        return offset;
    }

    String problem() {
        return problem;
    }
}
