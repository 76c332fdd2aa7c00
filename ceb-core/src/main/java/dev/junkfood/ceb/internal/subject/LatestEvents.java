package dev.junkfood.ceb.internal.subject;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.document.ReadLimit;
import dev.junkfood.ceb.internal.host.Batcher;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.host.WokenCallers;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.RecordQuery;
import dev.junkfood.ceb.store.Store;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads what subjects have gained since the versions that this node knows. Concurrent commands share the two round trips. */
public final class LatestEvents {
    static final int MOST_OF_A_SUBJECT = 256;
    private static final int MOST_OF_ALL = 1_000;

    private final Store store;
    private final RecordFinder records;
    private final Retrier retrier;
    private final Batcher<Map<String, Long>, Map<String, Found>> batcher;

    public LatestEvents(Store store, Host host, Retrier retrier, WokenCallers woken) {
        this.store = store;
        this.records = new RecordFinder(store);
        this.retrier = retrier;
        this.batcher = new Batcher<>(host, woken, requests -> {
            Map<String, Long> all = new TreeMap<>();
            requests.forEach(request -> request.forEach((subject, version) -> all.merge(subject, version, Math::min)));
            return Collections.nCopies(requests.size(), readTogether(all));
        });
    }

    /**
     * What a subject has above a version.
     *
     * @param rows its commits that wait for the sequencer or are set aside, and perhaps older ones too
     * @param sequenced its newest events in the audit trail; null if there were too many to read with other subjects'
     */
    record Found(List<PendingRow> rows, @Nullable List<EventRecord> sequenced) {}

    /** Returns for each subject what it has above its version. It may return other subjects too. */
    Map<String, Found> above(Map<String, Long> versions) {
        return retrier.retry(
                attempt -> attempt == 0 && store.isRemote() ? batcher.call(versions) : readTogether(versions));
    }

    /** Returns the subject's newest events in the audit trail. If they were not read with the others, the caller reads them now. */
    List<EventRecord> sequenced(String subject, long version, Found found) {
        List<EventRecord> read = found.sequenced();
        return read != null ? read : retrier.retry(attempt -> newest(subject, version));
    }

    private Map<String, Found> readTogether(Map<String, Long> versions) {
        // Pending first: the sequencer copies to `events` before it deletes here, so this order misses nothing.
        List<PendingRow> rows =
                store.pending().finishedOrSetAsideOn(versions.keySet(), Collections.min(versions.values()));
        List<EventRecord> events = sequencedAbove(versions).orElse(null);
        Map<String, Found> found = new HashMap<>();
        versions.keySet()
                .forEach(subject ->
                        found.put(subject, new Found(new ArrayList<>(1), events == null ? null : new ArrayList<>(1))));
        rows.forEach(row -> row.subjects().stream()
                .map(found::get)
                .filter(Objects::nonNull)
                .forEach(own -> own.rows().add(row)));
        if (events != null) {
            events.forEach(event -> event.subjects().stream()
                    .map(found::get)
                    .filter(Objects::nonNull)
                    .forEach(own -> requireNonNull(own.sequenced()).add(event)));
        }
        return found;
    }

    /** Returns nothing if the answer was cut short, since it may then lack any subject's newest event. */
    private Optional<List<EventRecord>> sequencedAbove(Map<String, Long> versions) {
        if (versions.size() == 1) {
            return versions.entrySet().stream().findFirst().map(only -> newest(only.getKey(), only.getValue()));
        }
        List<EventRecord> events = store.ledger().eventsAbove(versions, MOST_OF_ALL, ReadLimit.BYTES).stream()
                .map(EventRecord::new)
                .toList();
        return events.size() == MOST_OF_ALL || ReadLimit.isReached(events, EventRecord::fields, ReadLimit.BYTES)
                ? Optional.empty()
                : Optional.of(events);
    }

    private List<EventRecord> newest(String subject, long version) {
        RecordQuery.Order newestFirst =
                new RecordQuery.Order("version", version, Long.MAX_VALUE, true, MOST_OF_A_SUBJECT);
        return records.eventsOn(subject, newestFirst);
    }
}
