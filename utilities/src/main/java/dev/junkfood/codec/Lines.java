package dev.junkfood.codec;

import static java.nio.charset.StandardCharsets.US_ASCII;

/** How encoded characters are split: a separator after every {@code length} of them, and none at the end. */
record Lines(int length, String separator, boolean splitsPadding) {
    static final Lines NONE = new Lines(1, "", false);

    Lines {
        if (length < 1) {
            throw new IllegalArgumentException("The length between separators is " + length + ". Make it at least 1.");
        }
    }

    /** Splits characters that follow {@code before} earlier ones. */
    byte[] split(byte[] chars, long before) {
        if (separator.isEmpty()) {
            return chars;
        }
        int end = chars.length;
        while (!splitsPadding && end > 0 && chars[end - 1] == '=') {
            end--;
        }
        byte[] between = separator.getBytes(US_ASCII);
        long breaks = breaksWithin(before + end) - breaksWithin(before);
        byte[] out = new byte[Encoder.arraySize(chars.length + breaks * between.length)];
        int from = 0;
        int to = 0;
        int room = before == 0 ? length : (int) Math.floorMod(-before, (long) length);
        for (long i = 0; i < breaks; i++) {
            System.arraycopy(chars, from, out, to, room);
            System.arraycopy(between, 0, out, to + room, between.length);
            from += room;
            to += room + between.length;
            room = length;
        }
        System.arraycopy(chars, from, out, to, chars.length - from);
        return out;
    }

    private long breaksWithin(long chars) {
        return Math.max(0, chars - 1) / length;
    }
}
