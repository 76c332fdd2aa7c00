package dev.junkfood.web;

/** The three ways to refuse a request's input. Their messages give places and names, never values. */
final class BadInput {
    private static final int MAX_QUOTED = 64;

    private BadInput() {}

    static HttpException malformed(String message) {
        return refuse(400, message);
    }

    static HttpException tooLarge(String message) {
        return refuse(413, message);
    }

    static HttpException unsupported(String message) {
        return refuse(415, message);
    }

    /** Quotes a name that the client chose, short and on one line, so that it is safe in a log. */
    static String quote(String name) {
        StringBuilder quoted = new StringBuilder("\"");
        name.codePoints().limit(MAX_QUOTED).forEach(c -> quoted.appendCodePoint(Character.isISOControl(c) ? '?' : c));
        return quoted.append(name.codePointCount(0, name.length()) > MAX_QUOTED ? "…\"" : "\"")
                .toString();
    }

    private static HttpException refuse(int status, String message) {
        return new HttpException(ErrorStatus.response(status, message));
    }
}
