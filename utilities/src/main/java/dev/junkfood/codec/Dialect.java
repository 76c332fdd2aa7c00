package dev.junkfood.codec;

import dev.junkfood.codec.internal.PastedText;
import java.util.Arrays;

/** What a decoder accepts: the meaning of each character, and how the text may end. */
final class Dialect {
    static final byte INVALID = -1;
    static final byte SKIPPED = -2;
    static final byte PAD = -3;
    static final String WHITESPACE = " \t\r\n\f";

    enum Ending {
        /** Any padding; leftover bits are dropped, even a whole character's. */
        ANY_PADDING,
        /** Padding may be short or missing. */
        PADDING_OPTIONAL,
        /** Padding is complete or missing, as in a browser. */
        PADDING_WHOLE_OR_NONE,
        CANONICAL,
        CANONICAL_UNPADDED
    }

    final String name;
    final String alphabet;
    final int bitsPerChar;
    final int groupChars;
    final Ending ending;
    final short[] base32Pairs;
    private final byte[] meanings = new byte[256];

    /** {@code spellings} are alphabets that are all accepted; {@code alphabet} describes them in errors. */
    Dialect(String name, String alphabet, Ending ending, String skipped, String... spellings) {
        this.name = name;
        this.alphabet = alphabet;
        this.ending = ending;
        this.bitsPerChar = Integer.numberOfTrailingZeros(spellings[0].length());
        this.groupChars = 8 / Integer.lowestOneBit(bitsPerChar);
        Arrays.fill(meanings, INVALID);
        meanings['='] = groupChars > 2 ? PAD : INVALID;
        skipped.chars().forEach(c -> meanings[c] = SKIPPED);
        for (String spelling : spellings) {
            for (int value = 0; value < spelling.length(); value++) {
                meanings[spelling.charAt(value)] = (byte) value;
            }
        }
        this.base32Pairs = bitsPerChar == 5 ? Base32Words.pairTable(this) : new short[0];
    }

    /** The character's value, or a negative constant. */
    int meaning(int character) {
        return meanings[character & 0xff];
    }

    /** The ASCII character that a pasted one stands for here; "?" is in no alphabet. */
    int asAscii(int character) {
        if (character < 0x80) {
            return character;
        }
        if (PastedText.isBlank(character)) {
            return ' ';
        }
        if (PastedText.isDash(character)) {
            // Where a hyphen is data, a dash may have been one hyphen or two.
            return meaning('-') == SKIPPED ? '-' : '?';
        }
        int narrow = PastedText.narrow(character);
        return narrow < 0x80 ? narrow : '?';
    }

    /** Tells whether characters outside ASCII are looked at, or are all errors. */
    boolean readsPastedText() {
        return ending == Ending.ANY_PADDING || ending == Ending.PADDING_OPTIONAL;
    }

    boolean isCanonical() {
        return ending == Ending.CANONICAL || ending == Ending.CANONICAL_UNPADDED;
    }
}
