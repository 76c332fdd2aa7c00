package dev.junkfood.ceb.test;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Guarantee 7 for queued commands. */
abstract class QueueContract extends TestNodes {
    private static final RetryPolicy THRICE = new RetryPolicy(3, Duration.ofHours(2), Duration.ofDays(1));

    private final Set<String> failing = ConcurrentHashMap.newKeySet();

    QueueContract(Store store) {
        super(store);
        script = (command, context) -> {
            String sent = command.text;
            command.text = "changed by perform";
            context.sendEvent(new NotedEvent(sent));
            if (failing.contains(sent)) {
                throw new IllegalStateException("broken " + sent);
            }
        };
    }

    private Bus worker() {
        return node(builder -> builder.delayAll().retries(THRICE));
    }

    private void stepAfter(Duration time, Bus bus) {
        advance(time);
        bus.step();
    }

    @Test
    void aNodeCanSendWithoutWorkingAndOneThatLacksTheTypeLeavesIt() {
        Bus sender = node(builder -> builder.delay(WorkCommand.class).workers(0));
        Bus stranger = start(Bus.builder(store).register(OtherCommand.class).steppedByHand());

        Outcome outcome = sender.sendCommand(workOn("s", "a"));
        sender.step();
        stranger.step();

        assertThat(outcome.status()).isEqualTo(Outcome.Status.QUEUED);
        assertThat(sender.queue().waiting(0, 10))
                .extracting(CommandRecord::attempts)
                .containsExactly(0);
        worker().step();
        assertThat(command(sender, outcome.id()).status()).isEqualTo(CommandStatus.PERFORMED);
    }

    @Test
    void aCommandWaitsForItsTimeAndDoesNotHoldUpItsSubject() {
        Bus bus = worker();
        bus.sendCommand(
                workOn("s", "later"),
                SendOptions.defaults().withRunAt(store.now().plus(Duration.ofDays(7))));
        bus.sendCommand(workOn("s", "now"));

        stepAfter(Duration.ofDays(6), bus);
        assertThat(performed).containsExactly("now");
        stepAfter(Duration.ofDays(2), bus);

        assertThat(texts(bus)).containsExactly("now", "later");
    }

    @Test
    void aFailingCommandBacksOffThenBecomesADeadLetterWithItsDataAsSent() {
        Bus bus = worker();
        failing.add("a");
        String id = bus.sendCommand(work("a")).id();

        bus.step();
        stepAfter(Duration.ofMinutes(55), bus);
        assertThat(performed).hasSize(1);
        stepAfter(Duration.ofMinutes(70), bus);
        stepAfter(Duration.ofMinutes(115), bus);
        assertThat(performed).hasSize(2);
        stepAfter(Duration.ofMinutes(130), bus);
        stepAfter(Duration.ofDays(9), bus);

        assertThat(performed).containsExactly("a", "a", "a");
        CommandRecord dead = bus.queue().deadLetters(0, 10).get(0);
        assertThat(List.of(dead.id(), dead.attempts(), text(dead))).containsExactly(id, 3, "a");
        assertThat(dead.error()).contains(new Reason("IllegalStateException", "broken a"));
        assertThat(events(bus)).isEmpty();
    }

    @Test
    void deadLettersAreRetriedAndDiscardedOnTheRecord() {
        Bus bus = node(builder -> builder.delayAll().retries(new RetryPolicy(1, Duration.ZERO, Duration.ZERO)));
        failing.addAll(Set.of("a", "b"));
        bus.sendCommand(work("a"), withId("a"));
        bus.sendCommand(work("b"), withId("b"));
        bus.step();
        failing.clear();

        assertThat(bus.queue().retry("a", "operator:1")).isTrue();
        assertThat(bus.queue().discard("b", "operator:2")).isTrue();
        assertThat(bus.queue().retry("b", "operator:3")).isFalse();
        bus.step();

        assertThat(commands(bus).stream()
                        .map(record -> record.type() + " " + record.status() + " "
                                + record.origin().orElse(record.id())))
                .containsExactlyInAnyOrder(
                        "ceb.dead_letter_retry performed operator:1",
                        "ceb.dead_letter_discard performed operator:2",
                        "ceb.dead_letter_retry refused operator:3",
                        "work performed a",
                        "work discarded b");
        assertThat(command(bus, "a").attempts()).isEqualTo(2);
        assertThat(bus.queue().deadLetterCount()).isZero();
    }

    @Test
    void aRefusalIsFinal() {
        Bus bus = worker();
        script = (command, context) -> {
            throw new Refusal("No", "Never.");
        };
        bus.sendCommand(work("a"), withId("c"));

        bus.step();
        stepAfter(Duration.ofDays(9), bus);

        assertThat(bus.sendCommand(work("a"), withId("c")).refusal()).contains(new Reason("No", "Never."));
        assertThat(performed).hasSize(1);
    }

    @Test
    void aCommandInBackoffHoldsItsPlaceButADeadOneDoesNot() {
        Bus bus = worker();
        failing.add("first");
        bus.sendCommand(workOn("s", "first"));
        IntStream.range(0, 140).forEach(i -> bus.sendCommand(workOn("s", "s" + (100 + i))));
        bus.sendCommand(workOn("t", "other subject"));

        bus.step();
        assertThat(texts(bus)).containsExactly("other subject");
        stepAfter(Duration.ofDays(1), bus);
        stepAfter(Duration.ofDays(1), bus);

        assertThat(texts(bus)).hasSize(141).isSorted();
    }

    @Test
    void aCommandFoundWhileAnEarlierOneWasRunningDoesNotOvertakeIt() {
        InterceptedStore connection = connection();
        Bus eager = node(connection, builder -> builder.workers(1));
        Bus first = worker();
        first.sendCommand(workOn("s", "first"));
        first.sendCommand(workOn("s", "second"));
        CompletableFuture<Boolean> running = new CompletableFuture<>();
        CompletableFuture<Boolean> released = new CompletableFuture<>();
        script = (command, context) -> {
            running.complete(true);
            result(released);
            throw new IllegalStateException("broken");
        };
        Future<Object> working = elsewhere(Executors.callable(first::step));
        result(running);
        connection.before("pending.update", () -> {
            released.complete(true);
            result(working);
        });

        eager.step();

        assertThat(released).isDone();
        assertThat(performed).containsExactly("first");
        assertThat(first.queue().waiting(0, 10))
                .extracting(CommandRecord::attempts)
                .containsExactly(0, 1);
    }

    @Test
    void anExpiredClaimRunsAgainButCommitsOnceAndSendsItsNestedCommandOnce() {
        Bus paused = node(builder -> builder.workers(1));
        Bus other = node();
        script = (command, context) -> {
            context.sendEvent(new NotedEvent(command.text));
            if (command.text.equals("parent")) {
                context.sendCommand(work("child"));
                if (context.record().attempts() == 1) {
                    advance(PAST_LEASE);
                    aside(Executors.callable(other::step));
                }
            }
        };
        paused.sendCommand(workOn("s", "parent"), withId("p").withRunAt(Instant.EPOCH));

        paused.step();

        assertThat(performed).containsExactly("parent", "child", "parent");
        assertThat(texts(other)).containsExactly("child", "parent");
        assertThat(command(other, "p").attempts()).isEqualTo(2);
    }

    @Test
    void aNestedCommandThatFailedIsSentAgainWhenItsParentIsRetried() {
        Bus bus = node(builder -> builder.retries(THRICE));
        Script plain = script;
        script = (command, context) -> {
            if (command.text.equals("parent")) {
                context.sendCommand(work("child"));
            }
            plain.run(command, context);
        };
        failing.add("child");
        bus.sendCommand(work("parent"), SendOptions.defaults().withRunAt(Instant.EPOCH));
        bus.step();
        failing.clear();

        stepAfter(Duration.ofDays(1), bus);

        assertThat(texts(bus)).containsExactly("child", "parent");
    }

    @Test
    void nodesThatStartTogetherTakeEachCommandOnceAndKeepEachSubjectsOrder() throws InterruptedException {
        Bus sender = node(builder -> builder.delayAll().workers(0));
        IntStream.range(100, 160).forEach(i -> sender.sendCommand(workOn(i % 3 == 0 ? null : "s" + i % 3, "" + i)));
        CountDownLatch delivered = new CountDownLatch(60);
        liveNode(builder -> builder.workers(0)).subscribe("count", event -> delivered.countDown());

        inParallel(2, i -> liveNode(builder -> builder));

        assertThat(delivered.await(LONG_ENOUGH.toSeconds(), TimeUnit.SECONDS)).isTrue();
        assertThat(performed).hasSize(60).doesNotHaveDuplicates();
        for (String subject : List.of("s1", "s2")) {
            assertThat(sender.audit().history(subject).stream().map(event -> text(event.record())))
                    .hasSize(20)
                    .isSorted();
        }
    }

    @Test
    void aBacklogInTheFutureIsNeverRead() {
        InterceptedStore connection = connection();
        Bus bus = node(connection);
        IntStream.range(0, 50)
                .forEach(i -> bus.sendCommand(
                        workOn("s", "later"),
                        SendOptions.defaults().withRunAt(store.now().plus(Duration.ofDays(7)))));
        List<Object> read = new ArrayList<>();
        for (String scan : List.of("finished", "finishedOn", "expired", "due", "list")) {
            connection.always("pending." + scan, (call, arguments) -> {
                Object rows = call.get();
                read.addAll((List<?>) requireNonNull(rows));
                return rows;
            });
        }

        bus.sendCommand(workOn("s", "now"), withId("now"));
        bus.step();

        assertThat(read).extracting(row -> ((PendingRow) row).id()).containsOnly("now");
    }

    static final class OtherCommand extends BaseCommand {
        @Override
        public void perform(CommandContext context) {
            throw new IllegalStateException("Nobody sends this.");
        }
    }
}
