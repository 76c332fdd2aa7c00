package dev.junkfood.ceb.store;

import static dev.junkfood.ceb.store.InMemoryLedger.first;

import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.store.PendingRow.State;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

final class InMemoryPendingRows implements PendingRows {
    private static final Comparator<PendingRow> BY_WAKING_TIME = Comparator.comparing(InMemoryPendingRows::wakeAt)
            .thenComparing(PendingRow.BY_DUE_TIME)
            .thenComparing(PendingRow::id);

    private final Set<String> locks = new HashSet<>();
    // In the order in which they reached the state, which for finished rows is the order of their stamps.
    private final Map<State, Map<String, PendingRow>> byState = new EnumMap<>(State.class);
    private final NavigableSet<PendingRow> queue = new TreeSet<>(BY_WAKING_TIME);
    private final Map<String, NavigableSet<PendingRow>> queuedBySubject = new HashMap<>();
    private final Map<String, Map<String, PendingRow>> finishedBySubject = new HashMap<>();
    private long stamp;

    @Override
    public synchronized List<Boolean> insert(List<PendingRow> batch) {
        List<Boolean> inserted = new ArrayList<>(batch.size());
        for (PendingRow row : batch) {
            boolean free = get(row.id()) == null && !isLocked(row);
            if (free) {
                add(row);
            }
            inserted.add(free);
        }
        return inserted;
    }

    @Override
    public synchronized int update(List<Change> changes) {
        int applied = 0;
        for (Change change : changes) {
            PendingRow stored = get(change.expected().id());
            PendingRow next = change.next();
            if (stored != null && matches(stored, change) && mayLock(next, stored)) {
                remove(stored);
                add(next.state() == State.FINISHED ? stamped(next) : next);
                applied++;
            }
        }
        return applied;
    }

    @Override
    public synchronized void delete(List<PendingRow> batch) {
        for (PendingRow row : batch) {
            PendingRow stored = get(row.id());
            if (stored != null && stored.token().equals(row.token())) {
                remove(stored);
            }
        }
    }

    @Override
    public synchronized List<PendingRow> find(Collection<String> ids) {
        return ids.stream().distinct().map(this::get).filter(Objects::nonNull).toList();
    }

    @Override
    public synchronized List<PendingRow> finished(int limit) {
        return first(in(State.FINISHED).values(), row -> true, limit);
    }

    @Override
    public synchronized List<PendingRow> finishedOn(String subject, long aboveVersion) {
        Collection<PendingRow> finished =
                finishedBySubject.getOrDefault(subject, Map.of()).values();
        return first(finished, row -> row.version() > aboveVersion, Integer.MAX_VALUE);
    }

    @Override
    public synchronized List<PendingRow> expired(Instant now, int limit) {
        return first(sorted(State.RUNNING), row -> !wakeAt(row).isAfter(now), limit);
    }

    @Override
    public synchronized List<PendingRow> due(Instant now, Set<String> types, Set<String> skippedSubjects, int limit) {
        return queue.stream()
                .takeWhile(row -> !wakeAt(row).isAfter(now))
                .filter(row -> types.contains(row.command().orElseThrow().type()))
                .filter(row -> row.subject().filter(skippedSubjects::contains).isEmpty())
                .limit(limit)
                .toList();
    }

    @Override
    public synchronized Optional<PendingRow> firstQueuedOn(String subject) {
        return Optional.ofNullable(queuedBySubject.get(subject)).map(NavigableSet::first);
    }

    @Override
    public synchronized List<PendingRow> list(State state, int skip, int limit) {
        return sorted(state).stream().skip(skip).limit(limit).toList();
    }

    @Override
    public synchronized long count(State state) {
        return in(state).size();
    }

    private static boolean matches(PendingRow stored, Change change) {
        PendingRow expected = change.expected();
        return stored.token().equals(expected.token())
                && stored.state() == expected.state()
                && (!change.sameLease() || stored.wakeAt().equals(expected.wakeAt()));
    }

    private static Instant wakeAt(PendingRow row) {
        return row.wakeAt().orElse(Instant.MIN);
    }

    private boolean mayLock(PendingRow next, PendingRow stored) {
        return !isLocked(next) || next.lock().equals(stored.lock());
    }

    private boolean isLocked(PendingRow row) {
        return locks.contains(row.fields().get("lock"));
    }

    private PendingRow stamped(PendingRow row) {
        return new PendingRow(Fields.copyOf(row.fields()).put("stamp", ++stamp).build());
    }

    private @Nullable PendingRow get(String id) {
        for (Map<String, PendingRow> rows : byState.values()) {
            PendingRow row = rows.get(id);
            if (row != null) {
                return row;
            }
        }
        return null;
    }

    private Map<String, PendingRow> in(State state) {
        return byState.computeIfAbsent(state, key -> new LinkedHashMap<>());
    }

    private Collection<PendingRow> sorted(State state) {
        return state == State.QUEUED
                ? queue
                : in(state).values().stream().sorted(BY_WAKING_TIME).toList();
    }

    private void add(PendingRow row) {
        State state = row.state();
        in(state).put(row.id(), row);
        if (row.lock().isPresent()) {
            locks.add(row.lock().get());
        }
        if (state == State.QUEUED) {
            queue.add(row);
            row.subject()
                    .ifPresent(subject -> queuedBySubject
                            .computeIfAbsent(
                                    subject, key -> new TreeSet<>(PendingRow.BY_DUE_TIME.thenComparing(PendingRow::id)))
                            .add(row));
        } else if (state == State.FINISHED && row.subject().isPresent()) {
            row.subject()
                    .ifPresent(subject -> finishedBySubject
                            .computeIfAbsent(subject, key -> new LinkedHashMap<>())
                            .put(row.id(), row));
        }
    }

    private void remove(PendingRow row) {
        State state = row.state();
        in(state).remove(row.id());
        locks.remove(row.fields().get("lock"));
        if (state == State.QUEUED) {
            queue.remove(row);
            row.subject()
                    .ifPresent(subject -> queuedBySubject.computeIfPresent(subject, (key, queued) -> {
                        queued.remove(row);
                        return queued.isEmpty() ? null : queued;
                    }));
        } else if (state == State.FINISHED && row.subject().isPresent()) {
            row.subject()
                    .ifPresent(subject -> finishedBySubject.computeIfPresent(subject, (key, finished) -> {
                        finished.remove(row.id());
                        return finished.isEmpty() ? null : finished;
                    }));
        }
    }
}
