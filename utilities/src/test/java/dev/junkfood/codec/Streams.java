package dev.junkfood.codec;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Random;

/** Runs a codec's streams in pieces of random sizes. */
final class Streams {
    private Streams() {}

    static String encode(Encoder encoder, byte[] bytes, Random random) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try (OutputStream out = encoder.wrap(text)) {
            int at = 0;
            while (at < bytes.length) {
                out.write(bytes[at++]);
                int count = random.nextInt(bytes.length - at + 1);
                out.write(bytes, at, count);
                at += count;
                if (random.nextBoolean()) {
                    out.flush();
                }
            }
        }
        return text.toString(US_ASCII);
    }

    static byte[] decode(Decoder decoder, byte[] text, Random random) throws IOException {
        InputStream pieces = new ByteArrayInputStream(text) {
            @Override
            public synchronized int read(byte[] target, int offset, int length) {
                return super.read(target, offset, Math.min(length, 1 + random.nextInt(text.length + 1)));
            }
        };
        try (InputStream in = decoder.wrap(pieces)) {
            return in.readAllBytes();
        }
    }
}
