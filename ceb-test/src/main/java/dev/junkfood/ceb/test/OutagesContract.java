package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.CommandFailedException;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.FateUnknownException;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Guarantees 3 and 4 when the store is away for longer than a sender waits, and than a lease lasts. */
abstract class OutagesContract extends TestNodes {
    private final InterceptedStore connection = connection();

    OutagesContract(Store store) {
        super(store);
    }

    private Bus impatientNode(UnaryOperator<BusBuilder> setup) {
        return node(connection, builder -> setup.apply(builder.storeWait(Duration.ofMillis(100))));
    }

    private void failEvery(String call) {
        connection.always(call, (real, arguments) -> InterceptedStore.drop());
    }

    private void loseEveryReply(String call) {
        connection.always(call, (real, arguments) -> {
            real.get();
            return InterceptedStore.drop();
        });
    }

    private static void assertFateUnknown(Bus bus, String id) {
        assertThatThrownBy(() -> bus.sendCommand(workOn("s", id), withId(id))).isInstanceOf(FateUnknownException.class);
    }

    private void assertARetryIsPerformedOnce(Bus bus, String id) {
        assertThat(bus.sendCommand(workOn("s", id), withId(id)).status()).isEqualTo(Outcome.Status.PERFORMED);
        assertThat(performed).containsExactly(id);
        assertThat(texts(bus)).containsExactly(id);
        assertThat(commands(bus)).extracting(CommandRecord::status).containsExactly(CommandStatus.PERFORMED);
    }

    @Test
    void aCommitThatItsSenderGaveUpOnIsMadeWhenTheStoreIsBack() {
        Bus bus = impatientNode(UnaryOperator.identity());
        Bus other = node();
        failEvery("pending.update");
        assertFateUnknown(bus, "a");

        advance(PAST_LEASE);
        connection.restore("pending.update");
        bus.step();
        other.step();

        assertARetryIsPerformedOnce(other, "a");
    }

    @Test
    void aRetryOnTheSameNodeGetsTheOutcomeWithNoWaitForTheBackground() {
        Bus bus = impatientNode(UnaryOperator.identity());
        failEvery("pending.update");
        assertFateUnknown(bus, "a");
        connection.restore("pending.update");

        assertARetryIsPerformedOnce(bus, "a");
    }

    @Test
    void aRetryElsewhereIsToldThatTheFateIsUnknownWhileTheHolderIsSilent() {
        failEvery("pending.update");
        assertFateUnknown(impatientNode(UnaryOperator.identity()), "a");
        advance(PAST_LEASE);

        assertFateUnknown(node(), "a");
    }

    @Test
    void anInsertThatLandedUnseenIsUndoneSoThatARetryIsPerformed() {
        Bus bus = impatientNode(UnaryOperator.identity());
        loseEveryReply("pending.insert");
        assertFateUnknown(bus, "a");

        advance(PAST_LEASE);
        connection.restore("pending.insert");
        bus.step();

        assertARetryIsPerformedOnce(node(), "a");
    }

    @Test
    void anInsertThatLandsAfterItWasLookedForIsUndoneToo() {
        Bus bus = impatientNode(UnaryOperator.identity());
        Runnable lateInsert = connection.delay("pending.insert");
        failEvery("pending.insert");
        assertFateUnknown(bus, "a");
        connection.restore("pending.insert");
        bus.step();

        lateInsert.run();
        advance(PAST_LEASE);
        bus.step();

        assertARetryIsPerformedOnce(node(), "a");
    }

    @Test
    void anOutageWhileTheHistoryIsReadDoesNotFailTheCommand() {
        Bus bus = impatientNode(UnaryOperator.identity());
        failEvery("pending.finishedOrSetAsideOn");
        assertFateUnknown(bus, "a");
        connection.restore("pending.finishedOrSetAsideOn");

        assertARetryIsPerformedOnce(bus, "a");
    }

    @Test
    void aRunningCommandWaitsThroughAnOutageForItsOlderHistoryAndItsNestedSend() {
        Bus bus = impatientNode(UnaryOperator.identity());
        bus.sendCommand(workOn("s", "first"));
        bus.sendCommand(workOn("s", "second"));
        script = (command, context) -> {
            if (command.text.equals("parent")) {
                failManyTimes("pending.finishedOn");
                context.sendEvent(
                        new NotedEvent("saw " + context.history().toList().size()));
                failManyTimes("pending.update");
                context.sendCommand(work("child"));
            }
        };

        assertThat(bus.sendCommand(workOn("s", "parent")).status()).isEqualTo(Outcome.Status.PERFORMED);

        assertThat(performed).containsExactly("first", "second", "parent", "child");
        assertThat(texts(bus)).containsExactly("first", "second", "saw 2");
    }

    /** Fails more calls than one store wait has room for. */
    private void failManyTimes(String call) {
        AtomicInteger calls = new AtomicInteger();
        connection.always(
                call, (real, arguments) -> calls.incrementAndGet() <= 7 ? InterceptedStore.drop() : real.get());
    }

    @Test
    void aClaimThatLandedUnseenDoesNotSpendAnAttempt() {
        Bus bus = impatientNode(builder ->
                builder.delayAll().retries(new RetryPolicy(1, Duration.ofSeconds(1), Duration.ofSeconds(1))));
        String id = bus.sendCommand(work("a")).id();
        loseEveryReply("pending.update");
        assertThatThrownBy(bus::step).isInstanceOf(StoreUnavailableException.class);

        advance(PAST_LEASE);
        connection.restore("pending.update");
        bus.step();

        assertThat(command(bus, id).status()).isEqualTo(CommandStatus.PERFORMED);
        assertThat(command(bus, id).attempts()).isEqualTo(1);
    }

    @Test
    void pastTheOutageWaitTheCommandIsInterruptedAndTheAnswerAsksForANewId() {
        Bus bus = impatientNode(builder -> builder.outageWait(Duration.ZERO));
        failEvery("pending.update");
        assertFateUnknown(bus, "a");
        assertThatThrownBy(bus::step).isInstanceOf(StoreUnavailableException.class);

        advance(PAST_LEASE);
        connection.restore("pending.update");
        bus.step();

        assertThatThrownBy(() -> bus.sendCommand(workOn("s", "a"), withId("a")))
                .isInstanceOf(CommandFailedException.class)
                .hasMessageContainingAll("interrupted", "new id");
    }

    @Test
    void onceManyBytesWaitToCommitNewSendsAreRefusedAndNoOutcomeIsDropped() {
        Bus bus = impatientNode(UnaryOperator.identity());
        script = (command, context) -> context.sendEvent(new NotedEvent("x".repeat(3 << 20)));
        failEvery("pending.update");
        for (int i = 0; i < 10; i++) {
            assertThatThrownBy(() -> bus.sendCommand(work("large"))).isInstanceOf(StoreUnavailableException.class);
        }
        assertThat(performed).hasSize(6);

        connection.restore("pending.update");
        Bus patient = node();
        bus.close();

        assertThat(commands(patient))
                .extracting(CommandRecord::status)
                .hasSize(6)
                .containsOnly(CommandStatus.PERFORMED);
    }
}
