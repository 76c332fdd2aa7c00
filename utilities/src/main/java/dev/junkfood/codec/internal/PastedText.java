package dev.junkfood.codec.internal;

/** The characters that editors, web pages and phones put into ASCII text. */
public final class PastedText {
    private static final int NEXT_LINE = 0x85;
    private static final int MINUS_SIGN = 0x2212;
    private static final int FULL_WIDTH_SHIFT = 0xFF01 - '!';

    private PastedText() {}

    /** Tells whether it is any kind of space or line break, or has no width, as a byte-order mark or a soft hyphen. */
    public static boolean isBlank(int character) {
        return Character.isWhitespace(character)
                || Character.isSpaceChar(character)
                || character == NEXT_LINE
                || Character.getType(character) == Character.FORMAT;
    }

    /** Tells whether it is a hyphen, or what a word processor makes of one. */
    public static boolean isDash(int character) {
        return character == MINUS_SIGN || Character.getType(character) == Character.DASH_PUNCTUATION;
    }

    /** Returns the ASCII character for the full-width form that East Asian keyboards type, and any other as it is. */
    public static int narrow(int character) {
        int ascii = character - FULL_WIDTH_SHIFT;
        return ascii >= '!' && ascii <= '~' ? ascii : character;
    }

    /** Returns the index of the first character that is not blank, or the text's length. */
    public static int start(String text) {
        int at = 0;
        while (at < text.length() && isBlank(text.charAt(at))) {
            at++;
        }
        return at;
    }

    /** Returns the text without the blanks at its ends. */
    public static String strip(String text) {
        int start = start(text);
        int end = text.length();
        while (end > start && isBlank(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }
}
