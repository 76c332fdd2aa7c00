package dev.junkfood.ceb.internal.document;

import java.security.DigestException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;

/** SHA-256. An instance digests many documents with one buffer, on one thread. */
public final class Digests {
    static final int BYTES = 32;

    private final MessageDigest digest = newDigest();
    private final JsonWriter canonical = new JsonWriter(true);

    /** Returns the digest of a document's canonical form, in lower-case hex. */
    public static String of(Map<String, Object> document) {
        byte[] sum = new byte[BYTES];
        new Digests().next(document, sum, 0);
        return HexFormat.of().formatHex(sum);
    }

    public static byte[] sha256(byte[] bytes) {
        return newDigest().digest(bytes);
    }

    void next(Map<String, Object> document, byte[] target, int at) {
        canonical.writeTo(digest, document);
        try {
            digest.digest(target, at, BYTES);
        } catch (DigestException e) {
            throw new IllegalStateException("A SHA-256 digest has " + BYTES + " bytes.", e);
        }
    }

    private static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java runtime must provide SHA-256.", e);
        }
    }
}
