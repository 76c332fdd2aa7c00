package dev.junkfood.ceb.internal.queue;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.ceb.internal.document.Digests;
import dev.junkfood.ceb.internal.document.JsonReader;
import dev.junkfood.ceb.internal.document.JsonWriter;
import dev.junkfood.ceb.store.DamagedRecordException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** Encrypts a queued command's data with AES-GCM, bound to the command's id. docs/storage.md gives the format. */
public final class QueueCipher {
    private static final int NONCE_BYTES = 12;
    private static final int TAG_BITS = 128;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final Map<String, SecretKeySpec> keys = new LinkedHashMap<>();

    /** The first key encrypts, and all of them decrypt. */
    public QueueCipher(List<byte[]> keys) {
        for (byte[] key : keys) {
            if (key.length != 16 && key.length != 24 && key.length != 32) {
                throw new IllegalArgumentException(
                        "An encryption key has " + key.length + " bytes. AES takes 16, 24 or 32 random bytes.");
            }
            this.keys.put(HexFormat.of().formatHex(Digests.sha256(key), 0, 4), new SecretKeySpec(key, "AES"));
        }
    }

    public boolean hasKey() {
        return !keys.isEmpty();
    }

    public Set<String> fingerprints() {
        return Set.copyOf(keys.keySet());
    }

    public String seal(String id, Map<String, Object> data) {
        String fingerprint = keys.keySet().iterator().next();
        byte[] nonce = new byte[NONCE_BYTES];
        RANDOM.nextBytes(nonce);
        try {
            byte[] secret = cipher(Cipher.ENCRYPT_MODE, fingerprint, nonce, id)
                    .doFinal(JsonWriter.json(data).getBytes(UTF_8));
            byte[] both = ByteBuffer.allocate(NONCE_BYTES + secret.length)
                    .put(nonce)
                    .put(secret)
                    .array();
            return fingerprint + ":" + Base64.getEncoder().encodeToString(both);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every Java runtime must provide AES-GCM.", e);
        }
    }

    public Map<String, Object> open(String id, String sealed) {
        try {
            byte[] both = Base64.getDecoder().decode(sealed.substring(sealed.indexOf(':') + 1));
            byte[] json = cipher(Cipher.DECRYPT_MODE, fingerprint(sealed), Arrays.copyOf(both, NONCE_BYTES), id)
                    .doFinal(both, NONCE_BYTES, both.length - NONCE_BYTES);
            return JsonReader.document(new String(json, UTF_8)).orElseThrow();
        } catch (GeneralSecurityException | RuntimeException e) {
            throw new DamagedRecordException(id, "its encrypted data does not decrypt", e);
        }
    }

    private Cipher cipher(int mode, String fingerprint, byte[] nonce, String id) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, keys.get(fingerprint), new GCMParameterSpec(TAG_BITS, nonce));
        cipher.updateAAD(id.getBytes(UTF_8));
        return cipher;
    }

    private static String fingerprint(String sealed) {
        return sealed.substring(0, Math.max(0, sealed.indexOf(':')));
    }
}
