package dev.junkfood.codec;

import dev.junkfood.codec.Dialect.Ending;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One text being decoded, in any number of pieces. Runs of plain groups go to the codec's fast loop; whatever that
 * stops at is read here a character at a time, so the rules and errors are in one place.
 */
final class Decoding {
    private final Dialect dialect;
    private long offset;
    private long lastCharOffset;
    private int charsInGroup;
    private int pads;
    private int bits;
    private int bitCount;
    private int written;
    private boolean jdkMayRead;
    private @Nullable CharacterAssembler assembler;

    /** {@code tryJdk} offers Base64 to the JDK until it first refuses a piece. */
    Decoding(Dialect dialect, boolean tryJdk) {
        this.dialect = dialect;
        this.jdkMayRead = tryJdk && dialect.bitsPerChar == 6;
    }

    static byte[] all(Dialect dialect, byte[] chars) {
        int end = chars.length;
        // In UTF-16 a last byte that looks like padding may be half of a character.
        while (end > 0 && chars[0] >= 0 && chars[end - 1] >= 0 && dialect.meaning(chars[end - 1]) < 0) {
            end--;
        }
        byte[] out = new byte[(int) ((long) end * dialect.bitsPerChar / 8)];
        Decoding decoding = new Decoding(dialect, false);
        int size = decoding.read(chars, chars.length, out);
        decoding.finish();
        return size == out.length ? out : Arrays.copyOf(out, size);
    }

    /** Decodes the next piece to the start of {@code out}, and returns the number of bytes. */
    int read(byte[] chars, int length, byte[] out) {
        written = 0;
        int at = 0;
        while (at < length) {
            if (charsInGroup == 0 && pads == 0 && (assembler == null || !assembler.needsNextByte())) {
                at += readGroups(chars, at, length, out);
            }
            if (at < length) {
                readByte(chars[at], offset + at, out);
                at++;
            }
        }
        offset += length;
        return written;
    }

    void finish() {
        if (assembler != null && assembler.isInsideCharacter()) {
            throw notInAlphabet(assembler.start());
        }
        if (dialect.ending == Ending.ANY_PADDING) {
            return;
        }
        if (bitCount >= dialect.bitsPerChar) {
            throw error(lastCharOffset, "the last character completes no byte. Check that the text is not cut short");
        }
        if (dialect.isCanonical() && bits != 0) {
            throw error(lastCharOffset, "the last character has leftover bits that are not zero");
        }
        boolean needsPads =
                dialect.ending == Ending.CANONICAL || (dialect.ending == Ending.PADDING_WHOLE_OR_NONE && pads > 0);
        if (needsPads && pads < padsToFillGroup()) {
            throw error(offset, "the padding is incomplete. Add " + (padsToFillGroup() - pads) + " more of \"=\"");
        }
    }

    private int readGroups(byte[] chars, int from, int to, byte[] out) {
        int read = 0;
        if (dialect.bitsPerChar == 5) {
            read = Base32Words.decode(dialect.base32Pairs, chars, from, to, out, written);
        } else if (dialect.bitsPerChar == 6) {
            if (jdkMayRead) {
                read = Base64Groups.decodeOnJdk(dialect, chars, from, to, out, written);
                jdkMayRead = read >= 0;
            }
            if (read <= 0) {
                read = Base64Groups.decode(dialect, chars, from, to, out, written);
            }
        }
        written += (int) (((long) read * dialect.bitsPerChar) >>> 3);
        return read;
    }

    private void readByte(byte value, long at, byte[] out) {
        if (assembler == null && value < 0 && dialect.readsPastedText()) {
            assembler = new CharacterAssembler();
        }
        if (assembler == null) {
            readCharacter(dialect.meaning(value), at, out);
            return;
        }
        int character = assembler.add(value & 0xff, at);
        if (character != CharacterAssembler.INCOMPLETE) {
            readCharacter(dialect.meaning(dialect.asAscii(character)), assembler.start(), out);
        }
    }

    private void readCharacter(int meaning, long at, byte[] out) {
        if (meaning >= 0) {
            if (pads > 0) {
                throw error(at, "data follows the padding. Decode joined texts one by one");
            }
            lastCharOffset = at;
            charsInGroup = (charsInGroup + 1) & (dialect.groupChars - 1);
            bits = bits << dialect.bitsPerChar | meaning;
            bitCount += dialect.bitsPerChar;
            if (bitCount >= 8) {
                bitCount -= 8;
                out[written++] = (byte) (bits >>> bitCount);
                bits &= (1 << bitCount) - 1;
            }
        } else if (meaning == Dialect.PAD) {
            readPad(at);
        } else if (meaning == Dialect.INVALID) {
            throw notInAlphabet(at);
        }
    }

    private void readPad(long at) {
        if (dialect.ending == Ending.ANY_PADDING) {
            pads = 1;
        } else if (dialect.ending == Ending.CANONICAL_UNPADDED || ++pads > padsToFillGroup()) {
            throw error(at, "no padding belongs here. Remove it");
        }
    }

    private int padsToFillGroup() {
        return -charsInGroup & (dialect.groupChars - 1);
    }

    private DecodingException notInAlphabet(long at) {
        return error(at, "the character is not one of " + dialect.alphabet);
    }

    private DecodingException error(long at, String problem) {
        return new DecodingException(dialect.name, at, problem);
    }
}
