package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.History;
import dev.junkfood.ceb.InvalidSubjectException;
import dev.junkfood.ceb.OnSubjects;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.SubjectBusyException;
import dev.junkfood.ceb.SubjectContext;
import dev.junkfood.ceb.Subscription;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.Store;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Commands that hold several subjects. A store that cannot hold them must be refused. */
abstract class SeveralSubjectsContract extends TestNodes {
    private static final long OPENING_BALANCE = 100;

    private volatile Consumer<CommandContext> betweenEvents = context -> {};

    SeveralSubjectsContract(Store store) {
        super(store);
    }

    @Test
    void aStoreThatCannotHoldThemIsRefusedAtBuild() {
        InterceptedStore connection = connection();
        connection.always("store.holdsSeveralSubjects", (call, arguments) -> false);

        assertThatThrownBy(() -> node(connection, this::withMoves))
                .hasMessageContainingAll("Move", "OnSubjects", "holdsSeveralSubjects");
    }

    @Test
    void eachEventGetsItsSubjectsNextVersionAndTheCommandIsFoundUnderEach() {
        Bus bus = mover();
        bus.sendCommand(move(1, "a", "a"));

        String id = bus.sendCommand(move(7, "b", "a")).id();

        assertThat(events(bus))
                .extracting(event -> event.subject().orElseThrow() + event.version())
                .containsExactly("a1", "a2", "b1", "a3");
        assertThat(command(bus, id).subjects()).containsExactly("b", "a");
        assertThat(bus.audit().commands(AuditQuery.all().subject("a")).items()).hasSize(2);
        assertThat(bus.audit()
                        .commands(AuditQuery.all().subject("b").newestFirst())
                        .items())
                .extracting(CommandRecord::id)
                .containsExactly(id);
        assertWhole(bus);
    }

    @Test
    void theLedgerKeepsFormatOneUntilACommandHasSeveralSubjects() {
        Bus bus = mover();
        Bus other = mover();
        bus.sendCommand(move(1, "a", "a"));
        bus.step();
        assertThat(pageFormats()).containsExactly(1L);

        bus.sendCommand(move(1, "a", "b"));
        other.sendCommand(work("later"));
        other.step();

        assertThat(pageFormats()).containsExactly(1L, 2L, 2L, 2L);
        assertWhole(other);
    }

    @Test
    void aFailureBetweenTheEventsCommitsNoneAndFreesEverySubject() {
        Bus bus = mover();
        betweenEvents = context -> {
            throw new IllegalStateException("half way");
        };

        assertThatThrownBy(() -> bus.sendCommand(move(10, "a", "b"))).hasMessage("half way");
        betweenEvents = context -> {};
        mover().sendCommand(move(1, "b", "a"));

        assertThat(List.of(balance(bus, "a"), balance(bus, "b"))).containsExactly(101L, 99L);
    }

    @Test
    void aCommandMustSayWhichSubjectItMeansAndHoldIt() {
        Bus bus = mover();

        betweenEvents = CommandContext::history;
        assertThatThrownBy(() -> bus.sendCommand(move(1, "a", "b"))).hasMessageContaining("context.on(subject)");
        betweenEvents = context -> context.sendEvent(new Moved(1));
        assertThatThrownBy(() -> bus.sendCommand(move(1, "a", "b"))).hasMessageContaining("context.on(subject)");
        betweenEvents = context -> context.on("c");
        assertThatThrownBy(() -> bus.sendCommand(move(1, "a", "b"))).hasMessageContainingAll("[a, b]", "\"c\"");
        betweenEvents = context -> context.sendCommand(workOn("b", "nested"));
        assertThatThrownBy(() -> bus.sendCommand(move(1, "a", "b"))).hasMessageContaining("wait for itself");
        assertThat(events(bus)).isEmpty();
    }

    @Test
    void historiesThatAreTooLongToReadTogetherAreReadOneByOne() {
        Bus bus = mover();
        script = (command, context) -> IntStream.range(0, 600).forEach(i -> context.sendEvent(new Moved(1)));
        bus.sendCommand(workOn("a", "fill"));
        bus.sendCommand(workOn("b", "fill"));
        bus.step();

        Outcome moved = mover().sendCommand(move(700, "b", "a"));

        assertThat(moved.events()).extracting(event -> event.record().version()).containsExactly(601L, 601L);
    }

    @Test
    void thirtyTwoSubjectsAreTheLimit() {
        Bus bus = mover();
        String[] names = IntStream.range(0, 33).mapToObj(i -> "s" + i).toArray(String[]::new);

        assertThatThrownBy(() -> bus.sendCommand(move(1, names)))
                .isInstanceOf(InvalidSubjectException.class)
                .hasMessageContainingAll("33", "32");
        assertThat(bus.sendCommand(move(1, Arrays.copyOf(names, 32))).status()).isEqualTo(Outcome.Status.PERFORMED);
    }

    @Test
    void crossingCommandsOnTwoNodesConserveTheTotal() {
        assumeTrue(store.holdsSeveralSubjects());
        List<Bus> nodes = List.of(liveNode(this::withMoves), liveNode(this::withMoves));
        List<String> names = List.of("a", "b", "c");

        inParallel(6, client -> {
            for (int i = 0; i < 6; i++) {
                Move move = move(30 + client, names.get((client + i) % 3), names.get((2 * client + i * i) % 3));
                nodes.get(client % 2).sendCommand(move, i % 3 == 0 ? queued(client + "-" + i) : SendOptions.defaults());
            }
        });
        Bus bus = nodes.get(0);
        Subscription all = bus.subscribe("all", event -> {});
        bus.sendCommand(move(0, "a", "b", "c"), queued("last"));
        // A queued outcome has no events to wait for, and a refusal brings none.
        while (commands(bus).size() < 37) {
            all.await(bus.audit().lastPosition() + 1, Duration.ofMillis(100));
        }

        Map<String, Long> balances = new HashMap<>();
        for (EventRecord event : events(bus)) {
            assertThat(balances.merge(
                            event.subject().orElseThrow(),
                            ((Moved) Event.unwrap(bus.audit().read(event))).amount(),
                            Long::sum))
                    .isGreaterThanOrEqualTo(-OPENING_BALANCE);
        }
        assertThat(names.stream().mapToLong(name -> balance(bus, name)).sum()).isEqualTo(3 * OPENING_BALANCE);
        assertThat(commands(bus)).hasSize(37);
        assertWhole(bus);
    }

    @Test
    void itGetsItsSubjectsEvenIfTheyAreNeverFreeAtOnce() {
        InterceptedStore connection = connection();
        Bus bus = mover(connection);
        PendingRow holdsA = holder("a");
        PendingRow holdsB = holder("b");
        store.pending().insert(List.of(holdsB));
        List<Boolean> rivalGotA = new ArrayList<>();
        connection.after("pending.update", () -> {
            store.pending().delete(List.of(holdsB));
            rivalGotA.addAll(store.pending().insert(List.of(holdsA)));
        });

        assertThat(bus.sendCommand(move(1, "b", "a")).status()).isEqualTo(Outcome.Status.PERFORMED);
        assertThat(rivalGotA).containsExactly(false);
    }

    @Test
    void aCommandThatWaitsInVainSavesNothingAndHoldsNothing() {
        assumeTrue(store.holdsSeveralSubjects());
        Bus bus = node(builder -> withMoves(builder).subjectWait(Duration.ofMillis(300)));
        store.pending().insert(List.of(holder("b")));

        assertThatThrownBy(() -> bus.sendCommand(move(1, "a", "b"), withId("m")))
                .isInstanceOf(SubjectBusyException.class)
                .hasMessageContaining("[a, b]");

        assertThat(bus.audit().command("m")).isEmpty();
        assertThat(bus.sendCommand(move(1, "a", "c"), withId("m")).status()).isEqualTo(Outcome.Status.PERFORMED);
    }

    @Test
    void aCallersIdHasOneEffectAndEachSubjectCanHaveAnExpectedVersion() {
        Bus bus = mover();
        SendOptions first = withId("m").withExpectedVersion("a", 0).withExpectedVersion("b", 0);
        bus.sendCommand(move(1, "a", "b"), first);

        assertThat(mover().sendCommand(move(1, "a", "b"), first).events()).hasSize(2);
        Outcome stale = bus.sendCommand(
                move(1, "a", "b"),
                SendOptions.defaults().withExpectedVersion("a", 1).withExpectedVersion("b", 0));

        assertThat(stale.refusal().orElseThrow().message()).startsWith("\"b\" is at version 1, not 0");
        assertThat(command(bus, stale.id()).expectedVersions()).isEqualTo(Map.of("a", 1L, "b", 0L));
        assertThatThrownBy(() -> bus.sendCommand(
                        move(1, "a", "b"), SendOptions.defaults().withExpectedVersion(1)))
                .isInstanceOf(InvalidSubjectException.class);
        assertThatThrownBy(() -> bus.sendCommand(
                        move(1, "a", "b"), SendOptions.defaults().withExpectedVersion("c", 1)))
                .isInstanceOf(InvalidSubjectException.class);
        assertThat(events(bus)).hasSize(2);
    }

    @Test
    void aQueuedOneKeepsItsPlaceOnEachSubject() {
        Bus bus = mover();
        AtomicBoolean broken = new AtomicBoolean(true);
        script = (command, context) -> {
            if (broken.getAndSet(false)) {
                throw new IllegalStateException("once");
            }
        };
        bus.sendCommand(workOn("b", "first"), queued("first"));
        bus.sendCommand(move(1, "a", "b"), queued("move"));
        bus.sendCommand(workOn("a", "last"), queued("last"));

        bus.step();
        assertThat(commands(bus)).isEmpty();
        advance(Duration.ofMinutes(1));
        bus.step();

        assertThat(commands(bus)).extracting(CommandRecord::id).containsExactly("first", "move", "last");
    }

    @Test
    void aCommitHoldsItsSubjectsUntilAnyNodeHasSequencedIt() {
        InterceptedStore connection = connection();
        Bus dying = mover(connection);
        Bus other = node(builder -> withMoves(builder).subjectWait(Duration.ZERO));
        betweenEvents = context -> connection.always("ledger.append", (call, arguments) -> InterceptedStore.drop());
        assertThat(dying.sendCommand(move(60, "a", "b")).status()).isEqualTo(Outcome.Status.PERFORMED);

        assertThatThrownBy(() -> other.sendCommand(workOn("b", "too early"))).isInstanceOf(SubjectBusyException.class);
        other.step();

        assertThat(other.sendCommand(move(60, "a", "c")).status()).isEqualTo(Outcome.Status.REFUSED);
        assertWhole(other);
    }

    @Test
    void aCommitThatIsSetAsideHoldsEverySubjectUntilItIsRestored() {
        InterceptedStore connection = connection();
        Bus bus = mover(connection);
        betweenEvents = context -> connection.once("pending.finished", (call, arguments) -> InterceptedStore.drop());
        PendingRow row = store.pending()
                .find(List.of(bus.sendCommand(move(5, "a", "b")).id()))
                .get(0);
        Map<String, Object> aside = new HashMap<>(row.fields());
        aside.remove("lock");
        aside.putAll(Map.of("state", "set_aside", "set_aside", Map.of("from", "finished")));
        store.pending().update(List.of(new PendingRows.Change(row, new PendingRow(aside), false)));
        Bus other = mover();

        assertThatThrownBy(() -> other.sendCommand(workOn("b", "past it"))).hasMessageContaining("set aside");
        assertThat(other.queue().restore(row.id(), "operator")).isTrue();

        assertThat(List.of(balance(other, "a"), balance(other, "b"))).containsExactly(95L, 105L);
        assertWhole(other);
    }

    private Bus mover() {
        return mover(connection());
    }

    private Bus mover(InterceptedStore connection) {
        assumeTrue(store.holdsSeveralSubjects());
        return node(connection, this::withMoves);
    }

    private BusBuilder withMoves(BusBuilder builder) {
        return builder.register(Moved.class).handle(Move.class, (move, context) -> {
            SubjectContext from = context.on(move.subjects().get(0));
            if (balance(from.history()) < move.amount()) {
                throw new Refusal("Overdrawn", "There is not enough.");
            }
            from.sendEvent(new Moved(-move.amount()));
            betweenEvents.accept(context);
            context.on(move.subjects().get(1)).sendEvent(new Moved(move.amount()));
        });
    }

    private static Move move(long amount, String... subjects) {
        return new Move(amount, List.of(subjects));
    }

    private static long balance(Bus bus, String subject) {
        return balance(bus.audit().history(subject));
    }

    private static long balance(History history) {
        return history.fold(Moved.class, OPENING_BALANCE, (sum, event) -> sum + event.amount());
    }

    private PendingRow holder(String subject) {
        return new PendingRow(Map.of(
                "_id",
                "holds " + subject,
                "state",
                "running",
                "token",
                "t-" + subject,
                "subject",
                subject,
                "lock",
                subject,
                "wake_at",
                store.now().plus(LEASE)));
    }

    /** Moves an amount from the first subject to the second, and holds any others too. */
    record Move(long amount, List<String> subjects) implements Command, OnSubjects {}

    record Moved(long amount) implements Event {}
}
