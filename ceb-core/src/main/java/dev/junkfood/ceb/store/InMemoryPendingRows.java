package dev.junkfood.ceb.store;

import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.store.PendingRow.State;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

final class InMemoryPendingRows implements PendingRows {
    private static final Comparator<PendingRow> BY_WAKING_TIME = Comparator.comparing(InMemoryPendingRows::wakeAt)
            .thenComparing(PendingRow.BY_DUE_TIME)
            .thenComparing(PendingRow::id);

    // In the order of their last changes, which for finished rows is the order of their stamps.
    private final Map<String, PendingRow> rows = new LinkedHashMap<>();
    private final Set<String> locks = new HashSet<>();
    private long stamp;

    @Override
    public synchronized List<Boolean> insert(List<PendingRow> batch) {
        List<Boolean> inserted = new ArrayList<>(batch.size());
        for (PendingRow row : batch) {
            boolean free = !rows.containsKey(row.id()) && row.locks().stream().noneMatch(locks::contains);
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
            PendingRow stored = rows.get(change.expected().id());
            PendingRow next = change.next();
            // Precaution: match the token.
            if (stored != null && !matches(stored, change)) {
                continue;
            }
            if (stored != null
                    && next.locks().stream()
                            .allMatch(lock ->
                                    !locks.contains(lock) || stored.locks().contains(lock))) {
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
            PendingRow stored = rows.get(row.id());
            if (stored != null && stored.token().equals(row.token())) {
                remove(stored);
            }
        }
    }

    @Override
    public synchronized List<PendingRow> find(Collection<String> ids) {
        return ids.stream().distinct().map(rows::get).filter(Objects::nonNull).toList();
    }

    @Override
    public synchronized List<PendingRow> finished(int limit) {
        return in(State.FINISHED).limit(limit).toList();
    }

    @Override
    public synchronized List<PendingRow> finishedOn(String subject, long aboveVersion) {
        return on(subject, State.FINISHED)
                .filter(row -> row.version() > aboveVersion)
                .toList();
    }

    @Override
    public synchronized List<PendingRow> expired(Instant now, int limit) {
        return awake(State.RUNNING, now).limit(limit).toList();
    }

    @Override
    public synchronized List<PendingRow> due(Instant now, Set<String> types, Set<String> skippedSubjects, int limit) {
        return awake(State.QUEUED, now)
                .filter(row -> types.contains(row.command().orElseThrow().type()))
                .filter(row -> Collections.disjoint(row.subjects(), skippedSubjects))
                .limit(limit)
                .toList();
    }

    @Override
    public synchronized Optional<PendingRow> firstQueuedOn(String subject) {
        return on(subject, State.QUEUED).min(PendingRow.BY_DUE_TIME.thenComparing(PendingRow::id));
    }

    @Override
    public synchronized List<PendingRow> list(State state, int skip, int limit) {
        return in(state).sorted(BY_WAKING_TIME).skip(skip).limit(limit).toList();
    }

    @Override
    public synchronized long count(State state) {
        return in(state).count();
    }

    synchronized List<PendingRow> all() {
        return List.copyOf(rows.values());
    }

    private Stream<PendingRow> in(State state) {
        return rows.values().stream().filter(row -> row.state() == state);
    }

    private Stream<PendingRow> on(String subject, State state) {
        return in(state).filter(row -> row.subjects().contains(subject));
    }

    private Stream<PendingRow> awake(State state, Instant now) {
        return in(state).filter(row -> !wakeAt(row).isAfter(now)).sorted(BY_WAKING_TIME);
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

    private PendingRow stamped(PendingRow row) {
        return new PendingRow(Fields.copyOf(row.fields()).put("stamp", ++stamp).build());
    }

    private void add(PendingRow row) {
        rows.put(row.id(), row);
        locks.addAll(row.locks());
    }

    private void remove(PendingRow row) {
        rows.remove(row.id());
        row.locks().forEach(locks::remove);
    }
}
