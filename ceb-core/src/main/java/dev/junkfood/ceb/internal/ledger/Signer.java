package dev.junkfood.ceb.internal.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.internal.document.Digests;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.JsonWriter;
import dev.junkfood.ceb.store.PendingRow;
import java.security.MessageDigest;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Hashes pages and signs pending rows, with the keys if there are any. */
public record Signer(@Nullable SigningKeys keys) {
    /** Returns the page with its {@code key_id} and {@code hash}. */
    Map<String, Object> seal(Fields page) {
        page.put("key_id", keys == null ? null : keys.currentId());
        return page.put("hash", hash(page.build()).orElseThrow()).build();
    }

    /** Returns the hash that a page should have, or nothing if it names a key that is not here. */
    public Optional<String> hash(Map<String, Object> page) {
        Map<String, Object> covered = Fields.copyOf(page).remove("hash").build();
        if (!page.containsKey("key_id")) {
            return Optional.of(Digests.of(covered));
        }
        return keys == null
                ? Optional.empty()
                : keys.sign(String.valueOf(page.get("key_id")), JsonWriter.canonical(covered));
    }

    public PendingRow sign(Fields row) {
        if (keys != null) {
            String id = keys.currentId();
            row.put("signature", id + ":" + keys.sign(id, covered(row.build())).orElseThrow());
        }
        return new PendingRow(row.build());
    }

    /** Returns the id of the key that a row claims to be signed with. */
    static Optional<String> keyIdOf(PendingRow row) {
        return row.fields().get("signature") instanceof String signature
                ? Optional.of(signature.split(":", 2)[0])
                : Optional.empty();
    }

    public boolean accepts(PendingRow row) {
        if (keys == null) {
            return true;
        }
        String[] parts = String.valueOf(row.fields().get("signature")).split(":", 2);
        return parts.length == 2
                && keys.sign(parts[0], covered(row.fields()))
                        .filter(right -> MessageDigest.isEqual(right.getBytes(UTF_8), parts[1].getBytes(UTF_8)))
                        .isPresent();
    }

    /** A renewal changes the waking time and the store adds the stamps, so the signature leaves those out. */
    private static byte[] covered(Map<String, Object> row) {
        return JsonWriter.canonical(Fields.copyOf(row)
                .remove("signature", "wake_at", "stamp", "stamped_at")
                .build());
    }
}
