package dev.junkfood.ceb.internal.binding.input;

/** Cleans and checks text as people send it. */
public final class Text {
    private Text() {}

    /** Includes the no-break spaces, zero-width space and byte-order mark that come along when text is pasted. */
    static boolean isSpace(char letter) {
        return Character.isWhitespace(letter) || Character.isSpaceChar(letter) || letter == 0xFEFF || letter == 0x200B;
    }

    public static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (end > start && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    public static boolean isBlank(Object sent) {
        return sent instanceof CharSequence text && trim(text.toString()).isEmpty();
    }

    /** Turns every script's digits, spaces and minus sign into ASCII. */
    static String ascii(String text) {
        char[] letters = text.toCharArray();
        for (int i = 0; i < letters.length; i++) {
            if (Character.isDigit(letters[i])) {
                letters[i] = Character.forDigit(Character.digit(letters[i], 10), 10);
            } else if (Character.isSpaceChar(letters[i])) {
                letters[i] = ' ';
            } else if (letters[i] == '−') {
                letters[i] = '-';
            }
        }
        return new String(letters);
    }

    /** Returns the text if UTF-8 can hold it. */
    public static String whole(String text) {
        for (int i = 0; i < text.length(); i++) {
            char letter = text.charAt(i);
            if (Character.isSurrogate(letter)) {
                boolean paired = Character.isHighSurrogate(letter)
                        ? i + 1 < text.length() && Character.isLowSurrogate(text.charAt(i + 1))
                        : i > 0 && Character.isHighSurrogate(text.charAt(i - 1));
                if (!paired) {
                    throw new ConversionException("holds half of a Unicode character (an unpaired surrogate)");
                }
            }
        }
        return text;
    }
}
