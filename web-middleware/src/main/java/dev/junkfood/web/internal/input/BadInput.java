package dev.junkfood.web.internal.input;

/**
 * Input that is refused, with the status to answer. Its message gives places and names, never values. The API hands it
 * on as an {@code HttpException}.
 */
public final class BadInput extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int MAX_QUOTED = 64;

    private final int status;

    private BadInput(int status, String message) {
        super(message);
        this.status = status;
    }

    public static BadInput malformed(String message) {
        return new BadInput(400, message);
    }

    public static BadInput tooLarge(String message) {
        return new BadInput(413, message);
    }

    static BadInput unsupported(String message) {
        return new BadInput(415, message);
    }

    public int status() {
        return status;
    }

    /** Quotes a name that the client chose, short and on one line, so that it is safe in a log. */
    public static String quote(String name) {
        StringBuilder quoted = new StringBuilder("\"");
        name.codePoints().limit(MAX_QUOTED).forEach(c -> quoted.appendCodePoint(Character.isISOControl(c) ? '?' : c));
        return quoted.append(name.codePointCount(0, name.length()) > MAX_QUOTED ? "…\"" : "\"")
                .toString();
    }
}
