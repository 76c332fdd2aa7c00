package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.CommandFailedException;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.FateUnknownException;
import dev.junkfood.ceb.store.Store;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

/** Guarantees 1, 3 and 4 when replies are lost, writes land late and nodes pause. */
abstract class FaultsContract extends TestNodes {
    private final InterceptedStore connection = connection();

    FaultsContract(Store store) {
        super(store);
    }

    @Test
    void aLostReplyToTheInsertOrTheCommitIsReadBack() {
        Bus bus = node(connection);
        connection.loseReply("pending.insert");
        connection.loseReply("pending.update");

        Outcome outcome = bus.sendCommand(workOn("s", "a"));

        assertThat(outcome.status()).isEqualTo(Outcome.Status.PERFORMED);
        assertThat(performed).hasSize(1);
        assertThat(texts(bus)).containsExactly("a");
    }

    @Test
    void aCommitWhoseReplyIsLostIsFoundEvenAfterAnotherNodeSequencedIt() {
        Bus bus = node(connection);
        Bus other = node();
        connection.after("pending.update", () -> {
            other.step();
            InterceptedStore.drop();
        });

        assertThat(bus.sendCommand(work("a")).status()).isEqualTo(Outcome.Status.PERFORMED);
        assertThat(texts(bus)).containsExactly("a");
    }

    @Test
    void writesThatTimeOutAndLandAfterSequencingChangeNothing() {
        Bus bus = node(connection);
        Runnable lateInsert = connection.delay("pending.insert");
        Runnable lateCommit = connection.delay("pending.update");
        String id = bus.sendCommand(workOn("s", "a")).id();
        bus.step();

        lateInsert.run();
        lateCommit.run();
        assertThat(command(bus, id).status()).isEqualTo(CommandStatus.PERFORMED);
        advance(PAST_LEASE);
        bus.step();

        assertThat(commands(bus)).extracting(CommandRecord::status).containsExactly(CommandStatus.PERFORMED);
        assertThat(store.pending().find(List.of(id))).isEmpty();
        assertWhole(bus);
    }

    @Test
    void aQueuedInsertThatLandsAfterItsCommandRanIsNotRunAgain() {
        Bus bus = node(connection, BusBuilder::delayAll);
        Runnable lateInsert = connection.delay("pending.insert");
        bus.sendCommand(work("a"));
        bus.step();

        lateInsert.run();
        bus.step();

        assertThat(performed).hasSize(1);
        assertThat(bus.queue().size()).isZero();
    }

    @Test
    void anUnknownFateCarriesTheIdToRetryWith() {
        Bus bus = node(connection, builder -> builder.storeWait(Duration.ofMillis(100)));
        connection.always("pending.update", (call, arguments) -> {
            call.get();
            return InterceptedStore.drop();
        });

        FateUnknownException unknown = (FateUnknownException) catchThrowable(() -> bus.sendCommand(work("a")));
        connection.restore("pending.update");
        Outcome retried = bus.sendCommand(work("a"), withId(unknown.id()));

        assertThat(retried.status()).isEqualTo(Outcome.Status.PERFORMED);
        assertThat(performed).hasSize(1);
    }

    @Test
    void aPausedHolderCannotCommit() {
        Bus paused = node();
        Bus other = node();
        script = (command, context) -> {
            context.sendEvent(new NotedEvent("too late"));
            advance(PAST_LEASE);
            other.step();
        };

        assertThatThrownBy(() -> paused.sendCommand(workOn("s", "a"), withId("c")))
                .isInstanceOfSatisfying(
                        CommandFailedException.class,
                        e -> assertThat(e.status()).isEqualTo(CommandStatus.INTERRUPTED));

        assertThat(commands(other)).extracting(CommandRecord::status).containsExactly(CommandStatus.INTERRUPTED);
        assertThat(events(other)).isEmpty();
        assertThatThrownBy(() -> other.sendCommand(workOn("s", "a"), withId("c")))
                .hasMessageContaining("interrupted");
    }

    @Test
    void aCommitThatCrossesATakeoverWins() {
        assertSurvivesACrossing((holder, release) -> release.run());
    }

    @Test
    void aRenewalThatCrossesATakeoverWins() {
        assertSurvivesACrossing((holder, release) -> holder.step());
    }

    private void assertSurvivesACrossing(BiConsumer<Bus, Runnable> justBeforeTheTakeover) {
        Bus holder = node();
        Bus taker = node(connection);
        CompletableFuture<Boolean> running = new CompletableFuture<>();
        CompletableFuture<Boolean> released = new CompletableFuture<>();
        script = (command, context) -> {
            running.complete(true);
            result(released);
        };
        Future<Outcome> send = elsewhere(() -> holder.sendCommand(work("a")));
        Runnable release = () -> {
            released.complete(true);
            assertThat(result(send).status()).isEqualTo(Outcome.Status.PERFORMED);
        };
        result(running);
        advance(PAST_LEASE);
        AtomicBoolean crossed = new AtomicBoolean();
        connection.before("pending.update", () -> {
            crossed.set(true);
            justBeforeTheTakeover.accept(holder, release);
        });

        taker.step();
        release.run();

        assertThat(crossed).isTrue();
        assertThat(commands(taker)).extracting(CommandRecord::status).containsExactly(CommandStatus.PERFORMED);
    }

    @Test
    void aNodeWhoseClockIsADayAheadTakesNoLeaseAndMissesNoEvent() {
        Bus behind = node();
        Bus ahead = node(builder -> builder.clock(Clock.offset(Clock.systemUTC(), Duration.ofDays(1))));
        ahead.sendCommand(work("first"));
        script = (command, context) -> {
            ahead.step();
            context.sendEvent(new NotedEvent(command.text));
        };

        behind.sendCommand(work("second"));

        assertThat(texts(ahead)).containsExactly("first", "second");
    }

    @Test
    void anErrorOrAnInterruptInPerformLeavesTheSubjectFree() {
        Bus bus = node(builder -> builder.subjectWait(Duration.ZERO));
        script = (command, context) -> {
            Thread.currentThread().interrupt();
            if (command.text.equals("error")) {
                throw new StackOverflowError("deep");
            }
        };

        assertThatThrownBy(() -> bus.sendCommand(workOn("s", "error"))).isInstanceOf(StackOverflowError.class);
        Outcome sentWhileInterrupted = bus.sendCommand(workOn("s", "interrupt"));

        assertThat(Thread.interrupted()).isTrue();
        assertThat(sentWhileInterrupted.status()).isEqualTo(Outcome.Status.PERFORMED);
        assertThat(commands(bus))
                .extracting(CommandRecord::status)
                .containsExactly(CommandStatus.FAILED, CommandStatus.PERFORMED);
    }

    @Test
    void aBatchThatBreaksStrandsNoneOfItsSenders() {
        connection.always("store.isRemote", (call, arguments) -> true);
        Bus bus = node(connection);
        AtomicInteger calls = new AtomicInteger();
        connection.always("pending.insert", (call, arguments) -> {
            if (calls.incrementAndGet() == 1 || ((List<?>) arguments.get(0)).size() > 1) {
                throw new OutOfMemoryError("The test broke the batch.");
            }
            return call.get();
        });

        inParallel(16, sender -> bus.sendCommand(work("t" + sender)));

        assertThat(texts(bus)).hasSize(16).doesNotHaveDuplicates();
    }

    @Test
    void eventsThatTheStoreRejectsFailTheirCommand() {
        Bus bus = node(connection);
        connection.always("pending.update", (call, arguments) -> {
            if (arguments.toString().contains("noted")) {
                throw new DamagedRecordException("c", "the test rejects it", null);
            }
            return call.get();
        });

        assertThatThrownBy(() -> bus.sendCommand(work("a"), withId("c"))).hasMessageContaining("the test rejects it");

        assertThat(command(bus, "c").status()).isEqualTo(CommandStatus.FAILED);
    }
}
