package dev.junkfood.ceb.internal.audit;

import dev.junkfood.ceb.internal.document.Commitment;
import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.internal.document.Pointers;
import dev.junkfood.ceb.internal.erasure.ErasurePart;
import dev.junkfood.ceb.store.RecordKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Checks each record against its digest and its commitments, and what it has lost against the erasures that follow it in the
 * log. docs/erasure.md lists the checks.
 */
final class ErasureCheck {
    /** By the id of a part that is still to come, what the records so far say that it took from them. */
    private final Map<String, ErasureClaims> claims = new LinkedHashMap<>();

    /** By the id of a part, the records that it lists and that still hold their values. That is right until its erasure ends. */
    private final Map<String, List<Finding>> unapplied = new HashMap<>();

    /** Those of an erasure that has ended, by the page on which it did. */
    private final NavigableMap<Long, List<Finding>> putBack = new TreeMap<>();

    private long records;
    private long values;

    /** A record that was changed, and a clause that says how. */
    record Finding(RecordKind kind, String id, String clause) {}

    /** Returns how the record differs from what its page vouches for, as far as the record alone can show it. */
    Optional<String> check(RecordKind kind, Map<String, Object> record, String listedDigest, long page) {
        Map<String, List<String>> erasedBy = PersonalValues.erasedBy(record);
        Set<String> claimed = erasedBy.isEmpty()
                ? Set.of()
                : erasedBy.values().stream().flatMap(List::stream).collect(Collectors.toSet());
        erasedBy.forEach((part, paths) -> claims.computeIfAbsent(part, id -> new ErasureClaims())
                .add(kind, ErasurePart.entry(record, paths, () -> listedDigest)));
        records += claimed.isEmpty() ? 0 : 1;
        if (claimed.contains(PersonalValues.WHOLE_DATA)) {
            values++;
            return record.equals(PersonalValues.withoutData(record))
                    ? Optional.empty()
                    : Optional.of("holds data again, though its data was erased");
        }
        values += claimed.size();
        if (!PersonalValues.digest(record).equals(listedDigest)) {
            return Optional.of("does not match its digest on page " + page);
        }
        for (Commitment value : Commitment.in(record)) {
            if (claimed.contains(value.path()) && !value.isErasedIn(record)) {
                return Optional.of("holds a value or a salt for " + value.path() + " again, though that was erased");
            } else if (!claimed.contains(value.path()) && !value.matches(record)) {
                return Optional.of(
                        Pointers.has(record, value.path())
                                ? "has a personal value at " + value.path() + " that does not match its commitment"
                                : "has lost the personal value at " + value.path()
                                        + ", and no erasure is on record for that");
            }
        }
        return Optional.empty();
    }

    /** Takes each command, in the order of the log. */
    void follow(Map<String, Object> command, long page, Consumer<Finding> report) {
        ErasurePart.of(command).ifPresent(part -> compare(part, report));
        for (String part : ErasurePart.appliedBy(command)) {
            Optional.ofNullable(unapplied.remove(part))
                    .ifPresent(found -> putBack.computeIfAbsent(page, any -> new ArrayList<>())
                            .addAll(found));
        }
    }

    void end(long beganAt, Consumer<Finding> report) {
        putBack.headMap(beganAt, true).values().forEach(found -> found.forEach(report));
        claims.forEach((part, claimed) -> claimed.read()
                .keySet()
                .forEach(key -> report.accept(new Finding(
                        key.kind(), key.id(), "names the erasure " + part + ", which is not in the log after it"))));
    }

    long records() {
        return records;
    }

    long values() {
        return values;
    }

    private void compare(ErasurePart part, Consumer<Finding> report) {
        Map<ErasureClaims.Key, String> claimed = Objects.requireNonNullElseGet(
                        claims.remove(part.id()), ErasureClaims::new)
                .read();
        for (RecordKind kind : ErasurePart.KINDS) {
            for (Map<String, Object> entry : part.entries(kind)) {
                String id = Documents.text(entry, "id");
                String claim = claimed.remove(new ErasureClaims.Key(kind, id));
                if (claim == null) {
                    String paths = String.join(", ", Documents.texts(entry, "paths"));
                    unapplied
                            .computeIfAbsent(part.id(), any -> new ArrayList<>())
                            .add(new Finding(
                                    kind,
                                    id,
                                    "no longer shows that " + part.id() + " erased " + paths
                                            + ", so that may have been put back"));
                } else if (!claim.equals(ErasureClaims.fingerprint(entry))) {
                    report.accept(
                            new Finding(kind, id, "does not match what the erasure " + part.id() + " lists for it"));
                }
            }
        }
        claimed.keySet()
                .forEach(key -> report.accept(new Finding(
                        key.kind(), key.id(), "names the erasure " + part.id() + ", which does not list it")));
    }
}
