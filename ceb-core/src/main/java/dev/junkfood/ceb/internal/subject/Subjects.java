package dev.junkfood.ceb.internal.subject;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.host.Patience;
import dev.junkfood.ceb.internal.ledger.Records;
import dev.junkfood.ceb.internal.ledger.Screening;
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
public final class Subjects {
    private static final int RECENT = 256;
    private static final int CHUNK = 1_000;

    private final PendingRows pending;
    private final Records records;
    private final Screening screening;
    private final Patience patience;
    private final int mostSubjects;
    private final Map<String, Memo> memos = new LinkedHashMap<>(16, 0.75f, true);

    public Subjects(Store store, Screening screening, Patience patience, int mostSubjects) {
        this.pending = store.pending();
        this.records = new Records(store);
        this.screening = screening;
        this.patience = patience;
        this.mostSubjects = mostSubjects;
    }

    /** Returns all that has been committed, for a caller who holds the subject's lock. */
    public Snapshot underLock(String subject) {
        Memo memo = memo(subject);
        Memo.Latest known = memo.latest();
        NavigableMap<Long, EventRecord> recent =
                read(subject, new RecordQuery.Order("version", known.version(), Long.MAX_VALUE, true, RECENT));
        if (!recent.isEmpty()) {
            EventRecord last = recent.lastEntry().getValue();
            known = new Memo.Latest(
                    last.version(),
                    last.position() > 0 ? null : last.commandId().orElse(null));
            memo.reached(known);
        }
        return new Snapshot(subject, memo, known, recent);
    }

    /** Returns what has been sequenced up to a position. */
    public Snapshot upTo(String subject, long position) {
        NavigableMap<Long, EventRecord> recent = new TreeMap<>();
        patience.insist(attempt -> sequenced(subject, new RecordQuery.Order("position", 0, position, true, RECENT)))
                .forEach(event -> recent.put(event.version(), event));
        return new Snapshot(
                subject, memo(subject), new Memo.Latest(recent.isEmpty() ? 0 : recent.lastKey(), null), recent);
    }

    private NavigableMap<Long, EventRecord> read(String subject, RecordQuery.Order versions) {
        return patience.insist(attempt -> {
            NavigableMap<Long, EventRecord> events = new TreeMap<>();
            // Pending first: the sequencer copies to `events` before it deletes here, so this order misses nothing.
            for (PendingRow row : pending.finishedOn(subject, versions.above())) {
                if (screening.isSound(row)) {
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

    private synchronized Memo memo(String subject) {
        Memo memo = memos.computeIfAbsent(subject, key -> new Memo());
        if (memos.size() > mostSubjects) {
            memos.remove(memos.keySet().iterator().next());
        }
        return memo;
    }

    /** A subject's events up to one version. */
    public final class Snapshot {
        private final String subject;
        private final Memo memo;
        private final Memo.Latest latest;
        private final NavigableMap<Long, EventRecord> recent;

        private Snapshot(String subject, Memo memo, Memo.Latest latest, NavigableMap<Long, EventRecord> recent) {
            this.subject = subject;
            this.memo = memo;
            this.latest = latest;
            this.recent = recent;
        }

        public long version() {
            return latest.version();
        }

        public @Nullable String unsequencedCommand() {
            return latest.unsequencedCommand();
        }

        public Memo memo() {
            return memo;
        }

        /** Streams the events above a version, holding one chunk of them at a time. */
        public Stream<EventRecord> above(long version) {
            AtomicReference<Map<Long, EventRecord>> chunk = new AtomicReference<>(recent);
            return LongStream.rangeClosed(version + 1, version()).mapToObj(wanted -> {
                EventRecord event =
                        recent.getOrDefault(wanted, requireNonNull(chunk.get()).get(wanted));
                if (event == null) {
                    Map<Long, EventRecord> next =
                            read(subject, new RecordQuery.Order("version", wanted - 1, version(), false, CHUNK));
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
