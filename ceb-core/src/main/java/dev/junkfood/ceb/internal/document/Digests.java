package dev.junkfood.ceb.internal.document;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;

/** SHA-256. */
public final class Digests {
    private Digests() {}

    /** Returns the digest of a document's canonical form, in lower-case hex. */
    public static String of(Map<String, Object> document) {
        return HexFormat.of().formatHex(sha256(JsonWriter.canonical(document)));
    }

    public static byte[] sha256(byte[] bytes) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(bytes);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java runtime must provide SHA-256.", e);
        }
    }
}
