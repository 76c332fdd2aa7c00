package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.store.Ledger;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRow.State;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.PendingRows.Change;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.SubscriptionRows;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** The store's own operations, with no bus. */
abstract class OperationsContract extends TestNodes {
    private static final Instant NOON = Instant.parse("2030-01-01T12:00:00Z");

    private final PendingRows pending = store.pending();
    private final Ledger ledger = store.ledger();

    OperationsContract(Store store) {
        super(store);
    }

    @Test
    void anInsertIsRefusedForATakenIdOrLockAndItsNeighboursGoIn() {
        pending.insert(List.of(row("a", State.RUNNING, "lock", "x")));

        List<Boolean> inserted = pending.insert(List.of(
                row("a", State.RUNNING),
                row("b", State.RUNNING, "lock", "x"),
                row("c", State.RUNNING),
                row("d", State.RUNNING)));

        assertThat(inserted).containsExactly(false, false, true, true);
    }

    @Test
    void anUpdateNeedsTheTokenTheStateAndInATakeoverTheLease() {
        PendingRow held = row("a", State.RUNNING);
        PendingRow next = row("a", State.QUEUED, "token", "next");
        pending.insert(List.of(held));

        assertThat(update(row("a", State.RUNNING, "token", "stale"), next, false))
                .isZero();
        assertThat(update(row("a", State.DEAD), next, false)).isZero();
        assertThat(update(row("a", State.RUNNING, "wake_at", NOON.minusSeconds(1)), next, true))
                .isZero();
        assertThat(pending.find(List.of("a"))).containsExactly(held);
        assertThat(update(held, next, true)).isOne();
        assertThat(pending.find(List.of("a"))).containsExactly(next);
    }

    @Test
    void aLockIsTakenByOneRowAndFreedWhenItsFieldGoes() {
        PendingRow holder = row("a", State.RUNNING, "lock", "x");
        PendingRow waiter = row("b", State.QUEUED);
        PendingRow claimed = row("b", State.RUNNING, "lock", "x");
        pending.insert(List.of(holder, waiter));

        assertThat(update(waiter, claimed, false)).isZero();
        assertThat(pending.find(List.of("b"))).containsExactly(waiter);
        assertThat(update(holder, row("a", State.FINISHED), false)).isOne();
        assertThat(update(waiter, claimed, false)).isOne();
    }

    @Test
    void ofManyRivalUpdatesExactlyOneApplies() {
        PendingRow held = row("a", State.QUEUED);
        pending.insert(List.of(held));
        AtomicInteger applied = new AtomicInteger();

        inParallel(8, i -> applied.addAndGet(update(held, row("a", State.RUNNING, "token", "rival-" + i), false)));

        assertThat(applied).hasValue(1);
    }

    @Test
    void aDeleteSparesARowThatHasAnotherToken() {
        pending.insert(List.of(row("a", State.RUNNING), row("b", State.RUNNING)));

        pending.delete(List.of(row("a", State.RUNNING, "token", "earlier"), row("b", State.RUNNING)));

        assertThat(pending.find(List.of("a", "b"))).extracting(PendingRow::id).containsExactly("a");
    }

    @Test
    void finishedRowsComeInTheOrderOfTheirCommits() {
        long serial = 0;
        for (String id : List.of("c", "a", "d", "b")) {
            pending.insert(List.of(row(id, State.RUNNING)));
            update(row(id, State.RUNNING), row(id, State.FINISHED, "serial", ++serial), false);
        }

        assertThat(pending.finished(3)).extracting(PendingRow::id).containsExactly("c", "a", "d");
    }

    @Test
    void dueRowsAreFilteredByTimeTypeAndSubject() {
        pending.insert(List.of(
                row("future", State.QUEUED, "wake_at", NOON.plusMillis(1)),
                row("now", State.QUEUED),
                row("early", State.QUEUED, "wake_at", NOON.minusSeconds(1), "subject", "free"),
                row("skipped", State.QUEUED, "subject", "blocked"),
                row("unknown", State.QUEUED, "command", Map.of("_type", "other")),
                row("running", State.RUNNING)));

        assertThat(pending.due(NOON, Set.of("work"), Set.of("blocked"), 10))
                .extracting(PendingRow::id)
                .containsExactly("early", "now");
        assertThat(pending.expired(NOON, 10)).extracting(PendingRow::id).containsExactly("running");
        assertThat(pending.expired(NOON.minusMillis(1), 10)).isEmpty();
        assertThat(pending.count(State.QUEUED)).isEqualTo(5);
        assertThat(pending.list(State.QUEUED, 4, 10)).extracting(PendingRow::id).containsExactly("future");
    }

    @Test
    void aPageNumberIsTakenOnce() {
        assertThat(ledger.append(Map.of("_id", 1L, "hash", "first"))).isTrue();
        assertThat(ledger.append(Map.of("_id", 1L, "hash", "second"))).isFalse();
        assertThat(ledger.append(Map.of("_id", 2L, "hash", "third"))).isTrue();

        assertThat(ledger.pagesFrom(1, 5)).extracting(page -> page.get("hash")).containsExactly("first", "third");
        assertThat(ledger.lastPageAbove(0)).contains(Map.of("_id", 2L, "hash", "third"));
        assertThat(ledger.lastPageAbove(2)).isEmpty();
    }

    @Test
    void copyingARecordAgainChangesNothing() {
        Map<String, Object> first = Map.of("_id", "a", "position", 1L, "page", 1L, "created_at", NOON);
        Map<String, Object> other = Map.of("_id", "b", "position", 2L, "page", 1L, "created_at", NOON);
        ledger.copy(RecordKind.EVENT, List.of(first));

        ledger.copy(RecordKind.EVENT, List.of(Map.of("_id", "a", "position", 9L, "created_at", NOON), other));

        assertThat(ledger.find(RecordKind.EVENT, List.of("a", "b"))).containsExactlyInAnyOrder(first, other);
    }

    @Test
    void aSubscriptionIsReplacedOnlyAtItsRevision() {
        SubscriptionRows rows = store.subscriptions();
        Map<String, Object> second = Map.of("_id", "mail", "revision", 2L);

        assertThat(rows.insert(Map.of("_id", "mail", "revision", 1L, "holder", "a")))
                .isTrue();
        assertThat(rows.insert(second)).isFalse();
        assertThat(rows.replace(7, second)).isFalse();
        assertThat(rows.replace(1, second)).isTrue();
        assertThat(rows.all()).containsExactly(second);
    }

    private int update(PendingRow expected, PendingRow next, boolean sameLease) {
        return pending.update(List.of(new Change(expected, next, sameLease)));
    }

    private static PendingRow row(String id, State state, Object... more) {
        Map<String, Object> row = new LinkedHashMap<>(Map.of(
                "_id",
                id,
                "token",
                "token-" + id,
                "state",
                state.toString(),
                "wake_at",
                NOON,
                "command",
                Map.of("_type", "work")));
        for (int i = 0; i < more.length; i += 2) {
            row.put((String) more[i], more[i + 1]);
        }
        return new PendingRow(row);
    }
}
