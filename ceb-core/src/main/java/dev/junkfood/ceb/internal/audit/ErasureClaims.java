package dev.junkfood.ceb.internal.audit;

import dev.junkfood.ceb.internal.document.Digests;
import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.store.RecordKind;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The records that name one part of an erasure, each with a fingerprint of the entry that the part should have for it. An
 * erasure may come millions of records after them, so they are kept as one text and not as objects.
 */
final class ErasureClaims {
    private static final int FINGERPRINT_LENGTH = 32;

    /** For each record: its kind, its fingerprint, the length of its id, a colon, and its id. */
    private final StringBuilder packed = new StringBuilder();

    record Key(RecordKind kind, String id) {}

    static String fingerprint(Map<String, Object> entry) {
        return Digests.of(entry).substring(0, FINGERPRINT_LENGTH);
    }

    void add(RecordKind kind, Map<String, Object> entry) {
        String id = Documents.text(entry, "id");
        packed.append(kind == RecordKind.COMMAND ? 'c' : 'e')
                .append(fingerprint(entry))
                .append(id.length())
                .append(':')
                .append(id);
    }

    Map<Key, String> read() {
        Map<Key, String> claims = new LinkedHashMap<>();
        for (int at = 0; at < packed.length(); ) {
            int length = at + 1 + FINGERPRINT_LENGTH;
            int id = packed.indexOf(":", length) + 1;
            int end = id + Integer.parseInt(packed.substring(length, id - 1));
            claims.put(
                    new Key(
                            packed.charAt(at) == 'c' ? RecordKind.COMMAND : RecordKind.EVENT,
                            packed.substring(id, end)),
                    packed.substring(at + 1, length));
            at = end;
        }
        return claims;
    }
}
