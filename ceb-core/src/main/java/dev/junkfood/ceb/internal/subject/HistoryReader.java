package dev.junkfood.ceb.internal.subject;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.RowValidator;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.RecordQuery;
import dev.junkfood.ceb.store.Store;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads subjects' events. It fetches only what is newer than it remembers, and older events when they are asked for. */
public final class HistoryReader {

    private static final int CHUNK = 1_000;

    private final PendingRows pending;
    private final RecordFinder records;
    private final RowValidator validator;
    private final Retrier retrier;
    private final SubjectCache cache;
    private final LatestEvents latestEvents;
    private final ErasureNotices erasures;

    public HistoryReader(
            Store store, RowValidator validator, Retrier retrier, LatestEvents latest, ErasureNotices erasures) {
        this.erasures = erasures;
        this.latestEvents = latest;
        this.pending = store.pending();
        this.records = new RecordFinder(store);
        this.validator = validator;
        this.retrier = retrier;
        this.cache = erasures.cache();
    }

    /**
     * Returns all that has been committed, by subject, for a caller who holds their locks.
     *
     * @throws SubjectSetAside if a commit of the subject is set aside, or is about to be
     */
    public Map<String, Snapshot> underLock(List<String> subjects) {
        if (subjects.isEmpty()) {
            return Map.of();
        }
        Map<String, SubjectCache.Latest> known = new LinkedHashMap<>();
        Map<String, Long> versions = new LinkedHashMap<>();
        subjects.forEach(subject -> known.put(subject, cache.latest(subject)));
        known.forEach((subject, latest) -> versions.put(subject, latest.version()));
        long generation = cache.generation();
        Map<String, LatestEvents.Found> found = latestEvents.above(versions);
        Map<String, Snapshot> histories = new LinkedHashMap<>();
        known.forEach((subject, latest) ->
                histories.put(subject, underLock(subject, latest, requireNonNull(found.get(subject)), generation)));
        return histories;
    }

    private Snapshot underLock(String subject, SubjectCache.Latest cached, LatestEvents.Found found, long generation) {
        NavigableMap<Long, EventRecord> recent = new TreeMap<>();
        for (PendingRow row : found.rows()) {
            boolean setAside =
                    PendingRow.State.SET_ASIDE.toString().equals(row.fields().get("state"));
            if ((setAside || Documents.number(row.fields(), "version") > cached.version())
                    && !addIfValid(row, subject, recent)
                    && row.fields().containsKey("events")) {
                validator.stopIfKeyIsWrong(row);
                throw new SubjectSetAside(subject, row.id());
            }
        }
        latestEvents.sequenced(subject, cached.version(), found).forEach(event -> recent.put(event.version(), event));
        recent.headMap(cached.version(), true).clear();
        SubjectCache.Latest known = cached;
        if (!recent.isEmpty()) {
            EventRecord last = recent.lastEntry().getValue();
            known = new SubjectCache.Latest(
                    last.version(),
                    last.position() > 0 ? null : last.commandId().orElse(null));
            cache.reached(subject, known);
        }
        return new Snapshot(subject, known, recent, true, generation);
    }

    /** Returns what has been sequenced up to a position. */
    public Snapshot upTo(String subject, long position) {
        long generation = cache.generation();
        NavigableMap<Long, EventRecord> recent = new TreeMap<>();
        retrier.retry(attempt -> records.eventsOn(
                        subject, new RecordQuery.Order("position", 0, position, true, LatestEvents.MOST_OF_A_SUBJECT)))
                .forEach(event -> recent.put(event.version(), event));
        return new Snapshot(
                subject,
                new SubjectCache.Latest(recent.isEmpty() ? 0 : recent.lastKey(), null),
                recent,
                false,
                generation);
    }

    private NavigableMap<Long, EventRecord> read(String subject, RecordQuery.Order versions) {
        return retrier.retry(attempt -> {
            NavigableMap<Long, EventRecord> events = new TreeMap<>();
            // Pending first: the sequencer copies to `events` before it deletes here, so this order misses nothing.
            pending.finishedOn(subject, versions.above()).forEach(row -> addIfValid(row, subject, events));
            records.eventsOn(subject, versions).forEach(event -> events.put(event.version(), event));
            return events;
        });
    }

    private boolean addIfValid(PendingRow row, String subject, Map<Long, EventRecord> byVersion) {
        boolean valid = validator.isValid(row);
        if (valid) {
            row.events().stream()
                    .filter(event -> event.subjects().contains(subject))
                    .forEach(event -> byVersion.put(event.version(), event));
        }
        return valid;
    }

    /** A subject's events up to one version. */
    public final class Snapshot {
        private final String subject;
        private final SubjectCache.Latest latest;
        private final NavigableMap<Long, EventRecord> recent;
        private final boolean locked;
        private final long generation;

        private Snapshot(
                String subject,
                SubjectCache.Latest latest,
                NavigableMap<Long, EventRecord> recent,
                boolean locked,
                long generation) {
            this.generation = generation;
            this.subject = subject;
            this.latest = latest;
            this.recent = recent;
            this.locked = locked;
        }

        public long version() {
            return latest.version();
        }

        public @Nullable String unsequencedCommand() {
            return latest.unsequencedCommand();
        }

        /** Folds the events that are newer than the cached state. {@code key} names the fold in the cache. */
        @SuppressWarnings("unchecked") // The cached state came from this very function.
        public <S> S fold(S initial, FoldKey key, BiFunction<S, EventRecord, S> apply) {
            // Precaution: drop the folds after an erasure.
            Optional<SubjectCache.Fold> earlier = ifCurrent(cache.fold(subject, key, initial, version(), locked));
            boolean personal = earlier.isPresent() && earlier.get().source().personal();
            long from = earlier.map(SubjectCache.Fold::version).orElse(0L);
            S state = earlier.map(fold -> (S) fold.state()).orElse(initial);
            for (Iterator<EventRecord> events = above(from).iterator(); events.hasNext(); ) {
                EventRecord event = events.next();
                personal |= PersonalValues.hasAny(event.fields());
                state = apply.apply(state, event);
            }
            // A function that hands back its initial object may have changed it, and the next caller may pass that
            // again.
            boolean changedInPlace = state == initial
                    && StateSnapshot.of(initial).map(StateSnapshot::mutable).orElse(true);
            if (state != null && from < version() && !changedInPlace) {
                cache.remember(
                        subject, key, initial, version(), state, new SubjectCache.Source(generation, personal), locked);
            }
            return state;
        }

        private Optional<SubjectCache.Fold> ifCurrent(Optional<SubjectCache.Fold> cached) {
            return cached.filter(fold ->
                    locked ? retrier.retryThroughOutage(() -> erasures.isCurrent(fold)) : erasures.isCurrent(fold));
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
                            locked ? retrier.retryThroughOutage(() -> read(subject, rest)) : read(subject, rest);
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
