package dev.junkfood.codec;

/**
 * Joins a file's bytes into characters, one byte at a time, so that a character may span two reads. The file is UTF-16
 * if it starts with that byte-order mark, and otherwise UTF-8 or Latin-1.
 */
final class CharacterAssembler {
    static final int INCOMPLETE = -1;
    private static final int MALFORMED = 0xFFFD;
    private static final int BYTE_ORDER_MARK = 0xFEFF;

    private boolean utf16;
    private boolean littleEndian;
    private int character;
    private int missing;
    private int least;
    private long start;

    /** Tells whether the next byte must come here even if it looks like ASCII. */
    boolean needsNextByte() {
        return utf16 || missing > 0;
    }

    boolean isInsideCharacter() {
        return missing > 0;
    }

    /** The offset of the latest character's first byte. */
    long start() {
        return start;
    }

    /** Returns the character that this byte completes, or {@link #INCOMPLETE}. */
    int add(int value, long offset) {
        if (missing == 0) {
            return begin(value, offset);
        }
        missing--;
        if (utf16) {
            int unit = littleEndian ? value << 8 | character : character << 8 | value;
            return start == 0 && unit != BYTE_ORDER_MARK ? MALFORMED : unit;
        }
        if ((value & 0xC0) != 0x80) {
            return MALFORMED;
        }
        character = character << 6 | (value & 0x3F);
        if (missing > 0) {
            return INCOMPLETE;
        }
        return character < least ? MALFORMED : character;
    }

    private int begin(int value, long offset) {
        start = offset;
        if (offset == 0 && value >= 0xFE) {
            utf16 = true;
            littleEndian = value == 0xFF;
        }
        if (utf16) {
            return expect(1, value, 0);
        } else if (value >= 0xC2 && value <= 0xDF) {
            return expect(1, value & 0x1F, 0x80);
        } else if (value >= 0xE0 && value <= 0xEF) {
            return expect(2, value & 0x0F, 0x800);
        }
        return value;
    }

    private int expect(int bytes, int bits, int leastCharacter) {
        missing = bytes;
        character = bits;
        least = leastCharacter;
        return INCOMPLETE;
    }
}
