package dev.junkfood.checksum;

import java.util.zip.Checksum;

/** A running Adler-32 checksum (RFC 1950), whose updates return the digest so far. Not thread-safe. */
public sealed interface AdlerChecksum permits Adler32, Adler32Pure {
    /** Adds the bytes and returns the new digest. */
    default long update(byte[] bytes) {
        return update(bytes, 0, bytes.length);
    }

    /**
     * Adds part of an array and returns the new digest.
     *
     * @throws IndexOutOfBoundsException if the part is not within the array
     */
    long update(byte[] bytes, int offset, int length);

    /** Returns the unsigned 32-bit digest; that of no bytes is 1. */
    long digest();

    /** Forgets all bytes. */
    void reset();

    /**
     * Returns this same running checksum as the JDK's type, for {@code CheckedInputStream} and the like. It is a view
     * because {@link Checksum#update(byte[])} returns nothing, so no class can have both that method and ours.
     */
    Checksum asChecksum();
}
