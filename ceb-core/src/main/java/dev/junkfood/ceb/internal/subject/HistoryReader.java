package dev.junkfood.ceb.internal.subject;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.RowValidator;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.RecordQuery;
import dev.junkfood.ceb.store.Store;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads subjects' events. It fetches only what is newer than it remembers, and older events when they are asked for. */
public final class HistoryReader {
    private static final int RECENT = 256;
    private static final int CHUNK = 1_000;

    private final PendingRows pending;
    private final RecordFinder records;
    private final RowValidator validator;
    private final Retrier retrier;
    private final int mostSubjects;
    private final Map<String, CachedSubject> cache = new LinkedHashMap<>(16, 0.75f, true);

    public HistoryReader(Store store, RowValidator validator, Retrier retrier, int mostSubjects) {
        this.pending = store.pending();
        this.records = new RecordFinder(store);
        this.validator = validator;
        this.retrier = retrier;
        this.mostSubjects = mostSubjects;
    }

    /** Returns all that has been committed, for a caller who holds the subject's lock. */
    public Snapshot underLock(String subject) {
        CachedSubject cached = cached(subject);
        CachedSubject.Latest known = cached.latest();
        NavigableMap<Long, EventRecord> recent =
                read(subject, new RecordQuery.Order("version", known.version(), Long.MAX_VALUE, true, RECENT));
        if (!recent.isEmpty()) {
            EventRecord last = recent.lastEntry().getValue();
            known = new CachedSubject.Latest(
                    last.version(),
                    last.position() > 0 ? null : last.commandId().orElse(null));
            cached.reached(known);
        }
        return new Snapshot(subject, cached, known, recent, true);
    }

    /** Returns what has been sequenced up to a position. */
    public Snapshot upTo(String subject, long position) {
        NavigableMap<Long, EventRecord> recent = new TreeMap<>();
        retrier.retry(attempt -> sequenced(subject, new RecordQuery.Order("position", 0, position, true, RECENT)))
                .forEach(event -> recent.put(event.version(), event));
        return new Snapshot(
                subject,
                cached(subject),
                new CachedSubject.Latest(recent.isEmpty() ? 0 : recent.lastKey(), null),
                recent,
                false);
    }

    private NavigableMap<Long, EventRecord> read(String subject, RecordQuery.Order versions) {
        return retrier.retry(attempt -> {
            NavigableMap<Long, EventRecord> events = new TreeMap<>();
            // Pending first: the sequencer copies to `events` before it deletes here, so this order misses nothing.
            for (PendingRow row : pending.finishedOn(subject, versions.above())) {
                if (validator.isValid(row)) {
                    row.events().forEach(event -> events.put(event.version(), event));
                }
            }
            sequenced(subject, versions).forEach(event -> events.put(event.version(), event));
            return events;
        });
    }

    private List<EventRecord> sequenced(String subject, RecordQuery.Order order) {
        return records.events(new RecordQuery(RecordKind.EVENT, Map.of("subject", List.of(subject)), order));
    }

    private synchronized CachedSubject cached(String subject) {
        CachedSubject cached = cache.computeIfAbsent(subject, key -> new CachedSubject());
        if (cache.size() > mostSubjects) {
            cache.remove(cache.keySet().iterator().next());
        }
        return cached;
    }

    /** A subject's events up to one version. */
    public final class Snapshot {
        private final String subject;
        private final CachedSubject cached;
        private final CachedSubject.Latest latest;
        private final NavigableMap<Long, EventRecord> recent;
        private final boolean inPerform;

        private Snapshot(
                String subject,
                CachedSubject cached,
                CachedSubject.Latest latest,
                NavigableMap<Long, EventRecord> recent,
                boolean inPerform) {
            this.inPerform = inPerform;
            this.subject = subject;
            this.cached = cached;
            this.latest = latest;
            this.recent = recent;
        }

        public long version() {
            return latest.version();
        }

        public @Nullable String unsequencedCommand() {
            return latest.unsequencedCommand();
        }

        public CachedSubject cached() {
            return cached;
        }

        /** Streams the events above a version, holding one chunk of them at a time. */
        public Stream<EventRecord> above(long version) {
            AtomicReference<Map<Long, EventRecord>> chunk = new AtomicReference<>(recent);
            return LongStream.rangeClosed(version + 1, version()).mapToObj(wanted -> {
                EventRecord event =
                        recent.getOrDefault(wanted, requireNonNull(chunk.get()).get(wanted));
                if (event == null) {
                    RecordQuery.Order rest = new RecordQuery.Order("version", wanted - 1, version(), false, CHUNK);
                    Map<Long, EventRecord> next =
                            inPerform ? retrier.retryThroughOutage(() -> read(subject, rest)) : read(subject, rest);
                    chunk.set(next);
                    event = next.get(wanted);
                }
                if (event == null) {
                    throw new DamagedRecordException(
                            subject, "version " + wanted + " is missing from its history", null);
                }
                return event;
            });
        }
    }
}
