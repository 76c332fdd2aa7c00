package dev.junkfood.ceb.internal.document;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Map;

/** SHA-256 in lower-case hex. An instance digests many documents with one buffer, on one thread. */
public final class Digests {
    private static final byte[] HEX = "0123456789abcdef".getBytes(UTF_8);

    private final MessageDigest digest = newDigest();
    private final JsonWriter canonical = new JsonWriter(true);
    private final byte[] hex = new byte[2 * digest.getDigestLength()];

    /** Returns the digest of a document's canonical form. */
    public static String of(Map<String, Object> document) {
        return new Digests().next(document);
    }

    public static byte[] sha256(byte[] bytes) {
        return newDigest().digest(bytes);
    }

    /** As {@link #of}. */
    public String next(Map<String, Object> document) {
        canonical.writeTo(digest, document);
        byte[] sum = digest.digest();
        for (int i = 0; i < sum.length; i++) {
            hex[2 * i] = HEX[sum[i] >> 4 & 15];
            hex[2 * i + 1] = HEX[sum[i] & 15];
        }
        return new String(hex, ISO_8859_1);
    }

    private static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java runtime must provide SHA-256.", e);
        }
    }
}
