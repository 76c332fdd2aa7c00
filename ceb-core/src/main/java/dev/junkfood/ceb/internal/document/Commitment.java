package dev.junkfood.ceb.internal.document;

import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a record's {@code personal}. It stands for a value in the record's digest, so that the value can go and the
 * digest stay. docs/erasure.md gives the format.
 */
public record Commitment(Map<String, Object> fields) {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final int SALT_BYTES = 16;

    /** Commits to a value under a new salt. With no person, the value belongs to all the people of its record. */
    public static Commitment to(String path, @Nullable String person, Object value) {
        byte[] random = new byte[SALT_BYTES];
        RANDOM.nextBytes(random);
        String salt = HexFormat.of().formatHex(random);
        return new Commitment(Fields.copyOf(Map.of("path", path))
                .put("person", person)
                .put("commitment", hash(salt, value))
                .put("salt", salt)
                .build());
    }

    public static List<Commitment> in(Map<String, Object> record) {
        return record.containsKey("personal")
                ? Documents.list(record, "personal").stream()
                        .map(Commitment::new)
                        .toList()
                : List.of();
    }

    /** Returns the JSON Pointer from the record to the value. */
    public String path() {
        return Documents.text(fields, "path");
    }

    public boolean isOf(String person) {
        return !fields.containsKey("person") || person.equals(fields.get("person"));
    }

    public boolean hasSalt() {
        return fields.containsKey("salt");
    }

    /** Returns whether both the value and the salt are gone. */
    public boolean isErasedIn(Map<String, Object> record) {
        return !hasSalt() && !Pointers.has(record, path());
    }

    /** Returns whether the record holds the very value that was committed to. */
    public boolean matches(Map<String, Object> record) {
        Object value = Pointers.get(record, path());
        return value != null
                && fields.get("salt") instanceof String salt
                && hash(salt, value).equals(fields.get("commitment"));
    }

    private static String hash(String salt, Object value) {
        return Digests.of(Map.of("salt", salt, "value", value));
    }
}
