package dev.junkfood.ceb.internal.subject;

import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What this node remembers of the subjects that it used last: their versions and their folds. It is all about committed
 * events, so only an erasure can make it wrong. It is bounded by a count and by bytes. Thread-safe.
 */
final class SubjectCache {
    private static final Logger LOG = LoggerFactory.getLogger(SubjectCache.class);
    private static final int MOST_FOLDS = 8;
    private static final long MOST_BYTES = 32 << 20;

    private final int mostSubjects;
    private final Map<String, Cached> subjects = new LinkedHashMap<>(16, 0.75f, true);
    private final Set<Class<?>> reported = ConcurrentHashMap.newKeySet();
    private long bytes;
    private final AtomicLong generation = new AtomicLong();

    SubjectCache(int mostSubjects) {
        this.mostSubjects = mostSubjects;
    }

    /** Counts the times that the folds were dropped. Read it before the events that a fold is made of. */
    long generation() {
        return generation.get();
    }

    synchronized boolean hasFolds() {
        return bytes > 0;
    }

    synchronized void forgetFolds() {
        generation.incrementAndGet();
        subjects.values().forEach(cached -> cached.folds = List.of());
        bytes = 0;
    }

    synchronized Latest latest(String subject) {
        Cached cached = subjects.get(subject);
        return cached == null ? Latest.NONE : cached.latest;
    }

    synchronized void reached(String subject, Latest next) {
        Cached cached = subjects.computeIfAbsent(subject, key -> new Cached());
        if (next.version() >= cached.latest.version()) {
            cached.latest = next;
        }
        evict();
    }

    /**
     * Returns the fold with this key and an equal start, unless it is past the version or has been changed.
     *
     * @param locked whether the caller holds the subject. Only then may it have a state that can be changed.
     */
    Optional<Fold> fold(String subject, FoldKey key, Object initial, long version, boolean locked) {
        List<Fold> folds;
        synchronized (this) {
            Cached cached = subjects.get(subject);
            folds = cached == null ? List.of() : cached.folds;
        }
        return folds.stream()
                .filter(fold -> fold.key().isSameAs(key)
                        && fold.version() <= version
                        && (locked || !fold.snapshot().mutable()))
                .filter(fold -> fold.initial().equals(initial))
                .filter(fold -> snapshot(fold.initial(), fold.state()).equals(Optional.of(fold.snapshot())))
                .findFirst();
    }

    void remember(
            String subject, FoldKey key, Object initial, long version, Object state, Source source, boolean locked) {
        Optional<StateSnapshot> snapshot = snapshot(initial, state);
        if (snapshot.isEmpty() && reported.add(state.getClass())) {
            LOG.warn(
                    "A fold's state of {} holds an object whose contents the bus cannot read, so it is not cached, and each fold reads"
                            + " the whole history. Build it from records, collections and plain values, in a package that is open.",
                    state.getClass().getName());
        }
        snapshot.filter(taken -> taken.bytes() <= MOST_BYTES / 2 && (locked || !taken.mutable()))
                .ifPresent(taken -> add(subject, new Fold(key, initial, version, state, taken, source)));
    }

    private static Optional<StateSnapshot> snapshot(Object initial, Object state) {
        try {
            return StateSnapshot.of(List.of(initial, state));
        } catch (ConcurrentModificationException changing) {
            return Optional.empty();
        }
    }

    private synchronized void add(String subject, Fold fold) {
        if (fold.source().generation() != generation.get()) {
            return;
        }
        Cached cached = subjects.computeIfAbsent(subject, key -> new Cached());
        Stream<Fold> others = cached.folds.stream().filter(other -> !fold.key().replaces(other.key()));
        bytes -= cached.bytes();
        cached.folds = Stream.concat(Stream.of(fold), others).limit(MOST_FOLDS).toList();
        bytes += cached.bytes();
        evict();
    }

    private void evict() {
        while (subjects.size() > mostSubjects || bytes > MOST_BYTES) {
            Iterator<Cached> oldest = subjects.values().iterator();
            bytes -= oldest.next().bytes();
            oldest.remove();
        }
    }

    /** A subject's version, and the command that holds it if that was not yet sequenced. */
    record Latest(long version, @Nullable String unsequencedCommand) {
        static final Latest NONE = new Latest(0, null);
    }

    /** The state that a function made of a subject's events up to a version. */
    record Fold(FoldKey key, Object initial, long version, Object state, StateSnapshot snapshot, Source source) {}

    /** The cache's generation before a fold's events were read, and whether any of them was stored with a personal value. */
    record Source(long generation, boolean personal) {}

    private static final class Cached {
        Latest latest = Latest.NONE;
        List<Fold> folds = List.of();

        long bytes() {
            return folds.stream().mapToLong(fold -> fold.snapshot().bytes()).sum();
        }
    }
}
