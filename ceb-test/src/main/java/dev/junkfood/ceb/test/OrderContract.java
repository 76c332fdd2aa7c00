package dev.junkfood.ceb.test;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.Listing;
import dev.junkfood.ceb.audit.Problem;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Guarantee 5, and the sequencer's races. */
abstract class OrderContract extends TestNodes {
    private final InterceptedStore connection = connection();

    OrderContract(Store store) {
        super(store);
    }

    @Test
    void nodesThatWriteAtOnceMakeOneOrderWithNoGaps() {
        List<Bus> nodes =
                Stream.generate(() -> liveNode(builder -> builder)).limit(3).toList();
        script = (command, context) ->
                List.of("a", "b").forEach(part -> context.sendEvent(new NotedEvent(command.text + part)));
        List<EventRecord> tailed = new ArrayList<>();

        inParallel(7, sender -> {
            for (int i = 0; sender < 6 && i < 20; i++) {
                nodes.get(sender % 3).sendCommand(work(sender + "-" + (100 + i)));
            }
            for (int i = 0; sender == 6 && i < 20; i++) {
                tailed.addAll(nodes.get(0).audit().eventsAfter(tailed.size(), 100));
            }
        });

        List<String> texts = texts(nodes.get(1));
        assertThat(texts).hasSize(240);
        assertThat(tailed).isEqualTo(events(nodes.get(2)).subList(0, tailed.size()));
        for (int i = 0; i < texts.size(); i += 2) {
            assertThat(texts.get(i + 1)).isEqualTo(texts.get(i).replace('a', 'b'));
        }
        assertThat(texts.stream()
                        .collect(Collectors.groupingBy(text -> text.charAt(0)))
                        .values())
                .allSatisfy(ofOneSender -> assertThat(ofOneSender).isSorted());
        assertWhole(nodes.get(0));
    }

    @Test
    void aReaderGetsTheEventOfAWriterThatStalledWhileAnotherFinished() {
        Bus slow = node(connection);
        Bus quick = node();
        List<EventRecord> read = new ArrayList<>();
        connection.before("pending.update", () -> {
            aside(() -> quick.sendCommand(work("quick")));
            read.addAll(quick.audit().eventsAfter(0, 10));
        });

        slow.sendCommand(work("slow"));
        read.addAll(quick.audit().eventsAfter(read.get(0).position(), 10));

        assertThat(read).extracting(TestNodes::text).containsExactly("quick", "slow");
    }

    @Test
    void fiveThousandEventsOfOneMillisecondAreAllRead() {
        Bus bus = node(builder -> builder.clock(Clock.fixed(Instant.parse("2026-01-01T00:00:00Z"), ZoneOffset.UTC)));
        script = (command, context) -> IntStream.range(0, 1000).forEach(i -> context.sendEvent(new NotedEvent("n")));
        IntStream.range(0, 5).forEach(i -> bus.sendCommand(work("a")));

        List<Long> positions = new ArrayList<>();
        Listing<EventRecord> listing = new Listing<>(List.of(), 0);
        do {
            listing = bus.audit().events(AuditQuery.all().after(listing.next()).limit(100));
            listing.items().forEach(event -> positions.add(event.position()));
        } while (!listing.items().isEmpty());

        assertThat(positions).isEqualTo(oneTo(5000));
    }

    @Test
    void aPageThatItsWriterLeftHalfCopiedIsFinishedAndNotSequencedTwice() {
        Bus dying = node(connection);
        dying.sendCommand(work("a"));
        connection.loseReply("ledger.copy");
        assertThatThrownBy(dying::step).isInstanceOf(StoreUnavailableException.class);
        AuditLog readOnly = AuditLog.readOnly(store);

        assertThat(readOnly.eventsAfter(0, 10)).isEmpty();
        assertThat(readOnly.verify().problems()).isEmpty();
        Bus other = node();
        other.sendCommand(work("b"));

        assertThat(texts(other)).containsExactly("a", "b");
        assertThat(readOnly.verify().records()).isEqualTo(4);
        assertWhole(other);
    }

    @Test
    void theLoserOfARaceForAPageStartsOver() {
        Bus loser = node(connection);
        Bus winner = node();
        loser.sendCommand(work("a"));
        connection.before("ledger.append", () -> {
            winner.sendCommand(work("b"));
            winner.step();
        });

        loser.step();

        assertThat(texts(loser)).containsExactly("a", "b");
        assertWhole(loser);
    }

    @Test
    void aScanThatSeesALaterCommitAndMissesAnEarlierOneKeepsTheirOrder() {
        Bus sequencer = node(connection);
        Bus sender = node();
        connection.once("pending.finished", (call, arguments) -> {
            sender.sendCommand(work("earlier"));
            sender.sendCommand(work("later"));
            return ((List<?>) requireNonNull(call.get())).subList(1, 2);
        });

        sequencer.step();

        assertThat(texts(sequencer)).containsExactly("earlier", "later");
    }

    @Test
    void aSubjectStaysInVersionOrderWhenTheServersClockStepsBack() {
        Bus sequencer = node(connection);
        Bus sender = node();
        List.of("1", "2", "3").forEach(text -> sender.sendCommand(workOn("s", text)));
        connection.always("pending.finished", (call, arguments) -> {
            List<?> scan = (List<?>) requireNonNull(call.get());
            return scan.size() == 3 ? List.of(scan.get(2), scan.get(1)) : scan;
        });

        sequencer.step();

        assertThat(events(sequencer)).extracting(EventRecord::version).containsExactly(1L, 2L, 3L);
    }

    @Test
    void aSendersOrderSurvivesWhenStampsTieAndAnotherNodesRowComesFirst() {
        Bus sequencer = node(connection);
        Bus sender = node();
        // The sender has written before, so its counter is ahead of the other node's.
        sender.sendCommand(work("0"));
        sender.step();
        sender.sendCommand(work("1"));
        sender.sendCommand(workOn("s", "2"));
        node().sendCommand(workOn("s", "3"));
        connection.always(
                "pending.finished",
                (call, arguments) -> ((List<?>) requireNonNull(call.get()))
                        .stream()
                                .map(row -> {
                                    Map<String, Object> tied = new HashMap<>(((PendingRow) row).fields());
                                    tied.keySet().removeAll(Set.of("stamp", "stamped_at"));
                                    return new PendingRow(tied);
                                })
                                .sorted(PendingRow.BY_STAMP)
                                .toList());

        sequencer.step();

        assertThat(texts(sequencer)).containsExactly("0", "1", "2", "3");
    }

    @Test
    void aPageThatACrashLosesIsNotBuiltOn() {
        Bus bus = node(connection);
        Map<String, Object> unjournaled = Map.of(
                "_id",
                1L,
                "format",
                1L,
                "previous",
                "0".repeat(64),
                "hash",
                "f".repeat(64),
                "last_sequence",
                0L,
                "last_position",
                0L,
                "commands",
                List.of(),
                "events",
                List.of());
        bus.sendCommand(work("a"));
        connection.once("ledger.lastPageAbove", (call, arguments) -> Optional.of(unjournaled));

        bus.step();

        assertThat(events(bus)).extracting(EventRecord::page).containsExactly(1L);
        assertWhole(bus);
    }

    @Test
    void aRowWhoseDeleteACrashUndidIsNotSequencedAgain() {
        Bus first = node(connection);
        first.sendCommand(work("a"));
        connection.once("pending.delete", (call, arguments) -> null);
        first.step();

        first.sendCommand(work("b"));

        assertThat(texts(first)).containsExactly("a", "b");
        assertWhole(first);
    }

    @Test
    void aDamagedRowIsSetAsideAndTheSequencerGoesOn() {
        Bus bus = node();
        PendingRow running = new PendingRow(Map.of("_id", "bad", "token", "t", "state", "running"));
        store.pending().insert(List.of(running));
        PendingRow damaged = new PendingRow(Map.of("_id", "bad", "token", "t", "state", "finished", "events", "many"));
        store.pending().update(List.of(new PendingRows.Change(running, damaged, false)));

        bus.sendCommand(work("a"));

        assertThat(texts(bus)).containsExactly("a");
        assertThat(bus.health().setAside()).isOne();
        assertWhole(bus);
    }

    @Test
    void aRecordThatTheStoreRejectsIsKeptAsideAndTheSequencerGoesOn() {
        Bus bus = node(connection);
        bus.sendCommand(work("a"), withId("rejected"));
        bus.sendCommand(work("b"), withId("fine"));
        connection.always("ledger.copy", (call, arguments) -> {
            if (arguments.get(0) == RecordKind.COMMAND && arguments.toString().contains("rejected")) {
                throw new DamagedRecordException("rejected", "the test rejects it", null);
            }
            return call.get();
        });

        assertThat(commands(bus)).extracting(CommandRecord::id).containsExactly("fine");
        assertThat(store.pending().list(PendingRow.State.SET_ASIDE, 0, 10))
                .extracting(PendingRow::id)
                .containsExactly("rejected");
        assertThat(bus.audit().verify().problems()).extracting(Problem::id).containsExactly("rejected");
    }

    @Test
    void sendersAreSlowedWhenTheSequencerFallsBehind() {
        Bus bus = node();
        String large = "x".repeat(1 << 20);

        IntStream.range(0, 20).forEach(i -> bus.sendCommand(work(large)));

        assertThat(store.pending().count(PendingRow.State.FINISHED)).isBetween(1L, 8L);
    }
}
