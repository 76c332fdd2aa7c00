package dev.junkfood.ceb.faults;

import dev.junkfood.ceb.store.ErasableRecords;
import dev.junkfood.ceb.store.Ledger;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.RecordQuery;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.SubscriptionRows;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/** The store as one node sees it: each operation, over a {@link SimulatedConnection}. */
final class SimulatedStore implements Store, PendingRows, Ledger, ErasableRecords {
    private static final int ALL = Integer.MAX_VALUE;
    private static final Comparator<PendingRow> BY_WAKING =
            Comparator.comparing(row -> row.wakeAt().orElse(Instant.MIN));

    private final SimulatedConnection wire;
    private final SimulatedServer server;

    /** Otherwise it is a store of release 1.0.0, which knows nothing of erasure. */
    boolean erases;

    /** How many reads of histories covered more than one subject. */
    long readsOfSeveralSubjects;

    SimulatedStore(SimulatedConnection wire, SimulatedServer server) {
        this.wire = wire;
        this.server = server;
    }

    @Override
    public Instant now() {
        return wire.read(store -> server.now());
    }

    @Override
    public void flush() {
        wire.write(List.of(0), nothing -> true);
    }

    @Override
    public boolean holdsSeveralSubjects() {
        return true;
    }

    @Override
    public List<PendingRow> finishedOrSetAsideOn(Set<String> subjects, long aboveVersion) {
        readsOfSeveralSubjects += subjects.size() > 1 ? 1 : 0;
        return PendingRows.super.finishedOrSetAsideOn(subjects, aboveVersion);
    }

    @Override
    public PendingRows pending() {
        return this;
    }

    @Override
    public Ledger ledger() {
        return this;
    }

    @Override
    public SubscriptionRows subscriptions() {
        return new Documents(Store::subscriptions);
    }

    @Override
    public Optional<SubscriptionRows> metadata() {
        return Optional.of(new Documents(store -> store.metadata().orElseThrow()));
    }

    @Override
    public Optional<ErasableRecords> erasable() {
        return erases ? Optional.of(this) : Optional.empty();
    }

    @Override
    public void indexPeople() {
        flush();
    }

    @Override
    public void checkMayReplace() {
        flush();
    }

    @Override
    public void replace(RecordKind kind, List<Replacement> replacements) {
        writeEach(replacements, (store, one) -> store.erasable().orElseThrow().replace(kind, List.of(one)));
    }

    @Override
    public List<PendingRow> pendingAfter(String id, String person, int limit) {
        return wire.scan(
                () -> server.data().erasable().orElseThrow().pendingAfter(id, person, ALL),
                Comparator.comparing(PendingRow::id),
                limit);
    }

    @Override
    public List<Boolean> insert(List<PendingRow> rows) {
        if (rows.toString().contains(Workload.SECRET)) {
            throw new AssertionError("9: the secret is written in the clear");
        }
        boolean raised = server.data()
                .ledger()
                .lastPageAbove(0)
                .filter(page -> page.get("format").equals(2L))
                .isPresent();
        if (!raised
                && rows.stream()
                        .anyMatch(row ->
                                row.subjects().size() > 1 || row.toString().contains("\"people\""))) {
            throw new AssertionError("11: a row of format 2 is written before a page of format 2");
        }
        return wire.write(
                rows,
                row -> server.apply(
                        store -> store.pending().insert(List.of(row)).get(0)));
    }

    @Override
    public int update(List<Change> changes) {
        return wire.write(changes, server::update).stream()
                .mapToInt(Integer::intValue)
                .sum();
    }

    @Override
    public void delete(List<PendingRow> rows) {
        writeEach(rows, (store, row) -> store.pending().delete(List.of(row)));
    }

    @Override
    public List<PendingRow> find(Collection<String> ids) {
        return wire.read(store -> store.pending().find(ids));
    }

    @Override
    public List<Map<String, Object>> find(RecordKind kind, Collection<String> ids) {
        return wire.read(store -> store.ledger().find(kind, ids));
    }

    @Override
    public List<PendingRow> finished(int limit) {
        return wire.scan(server::finished, PendingRow.BY_STAMP, limit);
    }

    @Override
    public List<PendingRow> finishedOn(String subject, long aboveVersion) {
        return wire.scan(
                () -> server.data().pending().finishedOn(subject, aboveVersion),
                Comparator.comparing(PendingRow::id),
                ALL);
    }

    @Override
    public List<PendingRow> expired(Instant now, int limit) {
        return wire.read(store -> store.pending().expired(now, limit));
    }

    @Override
    public List<PendingRow> due(Instant now, Set<String> types, Set<String> skippedSubjects, int limit) {
        return wire.scan(() -> server.data().pending().due(now, types, skippedSubjects, ALL), BY_WAKING, limit);
    }

    @Override
    public Optional<PendingRow> firstQueuedOn(String subject) {
        return wire
                .read(store -> store.pending().firstQueuedOn(subject).stream().toList())
                .stream()
                .findFirst();
    }

    @Override
    public List<PendingRow> list(PendingRow.State state, int skip, int limit) {
        return wire.read(store -> store.pending().list(state, skip, limit));
    }

    @Override
    public long count(PendingRow.State state) {
        return wire.read(store -> store.pending().count(state));
    }

    @Override
    public boolean append(Map<String, Object> page) {
        return writeOne(store -> store.ledger().append(page));
    }

    @Override
    public Optional<Map<String, Object>> lastPageAbove(long number) {
        return wire.read(store -> store.ledger().lastPageAbove(number));
    }

    @Override
    public List<Map<String, Object>> pagesFrom(long number, int limit) {
        return wire.read(store -> store.ledger().pagesFrom(number, limit));
    }

    /** An unordered insert may apply its last document first. */
    @Override
    public void copy(RecordKind kind, List<Map<String, Object>> records) {
        List<Map<String, Object>> backwards = new ArrayList<>(records);
        Collections.reverse(backwards);
        writeEach(backwards, (store, record) -> store.ledger().copy(kind, List.of(record)));
    }

    @Override
    public List<Map<String, Object>> query(RecordQuery query) {
        return wire.read(store -> store.ledger().query(query));
    }

    @Override
    public void forEachKey(RecordKind kind, Consumer<Map<String, Object>> action) {
        wire.read(store -> store.ledger()).forEachKey(kind, action);
    }

    private boolean writeOne(Function<Store, Boolean> write) {
        return wire.write(List.of(write), server::apply).get(0);
    }

    private <T> void writeEach(List<T> parts, BiConsumer<Store, T> write) {
        wire.write(
                parts,
                part -> server.apply(store -> {
                    write.accept(store, part);
                    return true;
                }));
    }

    /** The subscriptions, or the metadata. */
    private final class Documents implements SubscriptionRows {
        private final Function<Store, SubscriptionRows> part;

        Documents(Function<Store, SubscriptionRows> part) {
            this.part = part;
        }

        @Override
        public boolean insert(Map<String, Object> row) {
            return writeOne(store -> part.apply(store).insert(row));
        }

        @Override
        public boolean replace(long revision, Map<String, Object> row) {
            return writeOne(store -> part.apply(store).replace(revision, row));
        }

        @Override
        public Optional<Map<String, Object>> find(String name) {
            return wire.read(store -> part.apply(store).find(name).stream().toList()).stream()
                    .findFirst();
        }

        @Override
        public List<Map<String, Object>> all() {
            return wire.read(store -> part.apply(store).all());
        }
    }
}
