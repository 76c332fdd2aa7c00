package dev.junkfood.ceb.internal.erasure;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.RecordKind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A command that lists some records and what an erasure takes from each. It is in the ledger before anything is taken, and
 * it is what lets a verification accept the loss. docs/erasure.md gives the format.
 */
public record ErasurePart(Map<String, Object> command) {
    /** The type of the command that asks for an erasure. It is sequenced after its parts, and then lists them. */
    public static final String REQUEST = "ceb.erase";

    static final String TYPE = "ceb.erase_part";
    static final String EVENT = "ceb.person_erased";
    public static final List<RecordKind> KINDS = List.of(RecordKind.COMMAND, RecordKind.EVENT);

    /** Returns nothing unless the record is a part that was committed. */
    public static Optional<ErasurePart> of(Map<String, Object> record) {
        return isPerformed(record, TYPE) ? Optional.of(new ErasurePart(record)) : Optional.empty();
    }

    /** Returns the ids of the parts that a finished erasure has applied; for any other record, none. */
    public static List<String> appliedBy(Map<String, Object> record) {
        return isPerformed(record, REQUEST) ? Documents.texts(Documents.document(record, "data"), "parts") : List.of();
    }

    /** Returns whether the record is an erasure's own. Without those, the log would not verify. */
    static boolean isProof(Map<String, Object> record) {
        return List.of(REQUEST, TYPE, EVENT).contains(Documents.text(record, "_type"));
    }

    /**
     * Returns how a part lists a record. If all its data goes, the entry has the digest from before too, so that an erasure
     * cannot hide an earlier change.
     */
    public static Map<String, Object> entry(
            Map<String, Object> record, List<String> paths, Supplier<String> formerDigest) {
        Fields entry =
                Fields.copyOf(Map.of("id", Documents.text(record, "_id"))).put("paths", paths);
        if (paths.contains(PersonalValues.WHOLE_DATA)) {
            entry.put("was", formerDigest.get())
                    .put("remains", PersonalValues.digest(PersonalValues.withoutData(record)));
        }
        return entry.build();
    }

    static String field(RecordKind kind) {
        return kind == RecordKind.COMMAND ? "commands" : "events";
    }

    public String id() {
        return Documents.text(command, "_id");
    }

    public List<Map<String, Object>> entries(RecordKind kind) {
        return Documents.list(Documents.document(command, "data"), field(kind));
    }

    private static boolean isPerformed(Map<String, Object> record, String type) {
        return type.equals(record.get("_type"))
                && CommandStatus.PERFORMED.toString().equals(record.get("status"));
    }
}
