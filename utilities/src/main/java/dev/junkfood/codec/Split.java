package dev.junkfood.codec;

/** What goes between the groups of a split Base32 text. The forgiving decoder skips all of them. */
public enum Split {
    /** {@code -} */
    DASH("-"),
    /** A line feed. */
    NEWLINE("\n"),
    /** A space. */
    SPACE(" "),
    /** {@code _} */
    UNDERSCORE("_");

    final String separator;

    Split(String separator) {
        this.separator = separator;
    }
}
