package dev.junkfood.checksum;

import java.util.zip.Checksum;

/** Adler-32 on the JDK's native code. Not thread-safe. {@link Adler32Pure} also rolls a window. */
public final class Adler32 implements AdlerChecksum {
    private final Checksum jdk = new java.util.zip.Adler32();

    /** Starts with no bytes. */
    public Adler32() {}

    /** Starts with these bytes. */
    public Adler32(byte[] bytes) {
        update(bytes);
    }

    @Override
    public long update(byte[] bytes, int offset, int length) {
        jdk.update(bytes, offset, length);
        return digest();
    }

    @Override
    public long digest() {
        return jdk.getValue();
    }

    @Override
    public void reset() {
        jdk.reset();
    }

    @Override
    public Checksum asChecksum() {
        return jdk;
    }
}
