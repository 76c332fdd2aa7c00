package dev.junkfood.ceb.audit;

import dev.junkfood.ceb.internal.document.Head;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * The keys with which the ledger is signed (HMAC-SHA-256), so that someone who can write to the database cannot rebuild
 * it. One key signs; the others only verify. Immutable. No key appears in {@code toString} or in an error.
 */
public final class SigningKeys {
    private static final String ALGORITHM = "HmacSHA256";
    private static final int SHORTEST = 32;

    private final String currentId;
    private final Map<String, SecretKeySpec> keys;
    private final @Nullable Head adoptedAt;

    private SigningKeys(String currentId, Map<String, SecretKeySpec> keys, @Nullable Head adoptedAt) {
        this.currentId = currentId;
        this.keys = keys;
        this.adoptedAt = adoptedAt;
    }

    /**
     * Signs with this key, under an id that is stored in each page.
     *
     * @throws IllegalArgumentException unless the id is 1 to 64 letters, digits, dots, dashes or underscores, and the
     *     key has at least 32 bytes
     */
    public static SigningKeys of(String id, byte[] key) {
        return new SigningKeys(id, Map.of(), null).alsoAccepting(id, key);
    }

    /**
     * Returns keys that also verify with this one: a former key, or the next one while it is rolled out.
     *
     * @throws IllegalArgumentException as {@link #of} does, or if the id is taken
     */
    public SigningKeys alsoAccepting(String id, byte[] key) {
        if (!id.matches("[\\w.-]{1,64}")) {
            throw new IllegalArgumentException(
                    "A signing key's id must be 1 to 64 letters, digits, dots, dashes or underscores, such as \"2026\".");
        }
        if (key.length < SHORTEST) {
            throw new IllegalArgumentException("The signing key \"" + id + "\" has " + key.length
                    + " bytes. Use at least " + SHORTEST + " random bytes.");
        }
        Map<String, SecretKeySpec> more = new TreeMap<>(keys);
        if (more.put(id, new SecretKeySpec(key, ALGORITHM)) != null) {
            throw new IllegalArgumentException("Two signing keys have the id \"" + id + "\". Give each its own.");
        }
        return new SigningKeys(currentId, more, adoptedAt);
    }

    /**
     * Returns keys that accept unsigned pages up to this head, for a log that began without a key. By default no
     * unsigned page is accepted.
     *
     * @throws IllegalArgumentException if it is not a head as {@link Verification#head()} gives it
     */
    public SigningKeys adoptedAt(String head) {
        return new SigningKeys(currentId, keys, Head.parse(head));
    }

    /** Returns the head up to which pages may be unsigned. */
    public Optional<String> adoptedAt() {
        return Optional.ofNullable(adoptedAt).map(Head::toString);
    }

    /** Returns the id of the key that signs. */
    public String currentId() {
        return currentId;
    }

    /** Returns the signature in lower-case hex, or nothing if no key has this id. */
    public Optional<String> sign(String id, byte[] bytes) {
        SecretKeySpec key = keys.get(id);
        if (key == null) {
            return Optional.empty();
        }
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(key);
            return Optional.of(HexFormat.of().formatHex(mac.doFinal(bytes)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every Java runtime must provide " + ALGORITHM + ".", e);
        }
    }

    @Override
    public String toString() {
        return "SigningKeys" + keys.keySet();
    }
}
