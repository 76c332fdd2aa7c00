package dev.junkfood.ceb.test;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.CommandFailedException;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** What a command schedules and cancels commits with its outcome. */
abstract class SchedulingContract extends TestNodes {
    private final List<String> scheduled = new CopyOnWriteArrayList<>();

    SchedulingContract(Store store) {
        super(store);
    }

    @Test
    void aScheduledCommandWaitsForItsTimeAndNamesItsCause() {
        Bus bus = node();
        Instant due = store.now().plus(Duration.ofHours(1));
        whenPerforming("parent", context -> scheduled.add(context.schedule(workOn("s", "child"), due)));

        String parent = bus.sendCommand(workOn("s", "parent"), SendOptions.from("user:7"))
                .id();

        assertThat(bus.queue().waiting(0, 10)).extracting(CommandRecord::id).isEqualTo(scheduled);
        bus.step();
        assertThat(performed).containsExactly("parent");
        advance(Duration.ofHours(2));
        bus.step();
        assertThat(command(bus, parent).scheduled()).isEqualTo(scheduled);
        assertThat(command(bus, scheduled.get(0)))
                .returns(CommandStatus.PERFORMED, CommandRecord::status)
                .returns(Optional.of(parent), CommandRecord::causationId)
                .returns(Optional.of("user:7"), CommandRecord::origin)
                .returns(Optional.of(due), CommandRecord::runAt);
        assertThat(pageFormats()).containsOnly(2L);
        assertWhole(bus);
    }

    @Test
    void aRefusalAFailureAndALostLeaseScheduleAndCancelNothing() {
        Bus bus = node();
        Bus other = node();
        bus.sendCommand(work("waiting"), withId("waiting").withRunAt(store.now().plus(Duration.ofDays(1))));
        script = (command, context) -> {
            context.schedule(work("child"));
            context.cancel("waiting");
            switch (command.text) {
                case "refused" -> throw new Refusal("No", "No.");
                case "failed" -> throw new IllegalStateException("no");
                default -> {
                    advance(PAST_LEASE);
                    aside(() -> {
                        other.step();
                        return true;
                    });
                }
            }
        };

        bus.sendCommand(work("refused"));
        assertThatThrownBy(() -> bus.sendCommand(work("failed"))).hasMessage("no");
        assertThatThrownBy(() -> bus.sendCommand(work("stalled"))).isInstanceOf(CommandFailedException.class);
        bus.step();

        assertThat(performed).containsExactly("refused", "failed", "stalled");
        assertThat(bus.queue().waiting(0, 10)).extracting(CommandRecord::id).containsExactly("waiting");
    }

    @Test
    void aQueuedCommandThatRunsAgainSchedulesOnceUnderTheSameId() {
        Bus bus = node();
        whenPerforming("parent", context -> {
            scheduled.add(context.schedule(work("child")));
            if (scheduled.size() == 1) {
                throw new IllegalStateException("once");
            }
        });
        bus.sendCommand(work("parent"), queued("parent"));

        bus.step();
        advance(Duration.ofMinutes(1));
        bus.step();

        assertThat(performed).containsExactly("parent", "parent", "child");
        assertThat(scheduled).hasSize(2).containsOnly(commands(bus).get(1).id());
    }

    @Test
    void anotherNodeAppliesWhatADeadOneCommittedAndALateRepeatChangesNothing() {
        InterceptedStore connection = connection();
        Bus dying = node(connection);
        Bus other = node();
        AtomicReference<Runnable> late = new AtomicReference<>();
        whenPerforming("parent", context -> {
            context.schedule(work("child"));
            late.set(connection.delay("pending.insert"));
        });
        dying.sendCommand(work("parent"));
        assertThat(other.queue().size()).isZero();

        other.step();
        requireNonNull(late.get()).run();
        other.step();

        assertThat(performed).containsExactly("parent", "child");
        assertThat(other.queue().size()).isZero();
        assertWhole(other);
    }

    @Test
    void aCancelOnAHeldSubjectBeatsACommandThatIsDue() {
        InterceptedStore connection = connection();
        Bus bus = node(connection);
        Bus worker = node();
        bus.sendCommand(workOn("s", "release"), queued("release"));
        whenPerforming("collect", context -> {
            context.cancel("release");
            connection.always("ledger.append", (call, arguments) -> InterceptedStore.drop());
        });

        String collect = bus.sendCommand(workOn("s", "collect")).id();
        worker.step();

        assertThat(performed).containsExactly("collect");
        assertThat(command(worker, collect).cancels()).containsExactly("release");
        assertThat(command(worker, "release").status()).isEqualTo(CommandStatus.DISCARDED);
        assertThat(command(worker, "release").error().orElseThrow().toString()).contains("Cancelled", collect);
        assertWhole(worker);
    }

    @Test
    void aCancelThatComesTooLateLeavesTheCommandPerformed() {
        Bus bus = node();
        bus.sendCommand(work("early"), queued("early"));
        bus.step();
        whenPerforming("late", context -> {
            context.cancel("early");
            context.cancel("never sent");
            context.cancel(context.schedule(work("own")));
        });

        String late = bus.sendCommand(work("late")).id();
        bus.step();

        assertThat(command(bus, late).cancels()).containsExactly("early", "never sent");
        assertThat(command(bus, "early").status()).isEqualTo(CommandStatus.PERFORMED);
        assertThat(performed).containsExactly("early", "late");
    }

    @Test
    void anOperatorCancelsWhatAnotherNodeHasOnlyCommitted() {
        InterceptedStore connection = connection();
        Bus dying = node(connection);
        Bus other = node();
        whenPerforming("parent", context -> {
            scheduled.add(context.schedule(work("child")));
            connection.always("ledger.append", (call, arguments) -> InterceptedStore.drop());
        });
        dying.sendCommand(work("parent"));

        assertThat(other.queue().cancel(scheduled.get(0), "operator")).isTrue();
        assertThat(other.queue().cancel(scheduled.get(0), "operator")).isFalse();

        other.step();
        assertThat(performed).containsExactly("parent");
        assertThat(operatorRecords(other))
                .containsExactly("ceb.command_cancel performed operator", "ceb.command_cancel refused operator");
    }

    @Test
    void anInterceptorSeesAScheduledCommandAndItsRefusalRefusesTheSender() {
        Bus bus = node(builder ->
                builder.interceptCommands((command, options, next) -> ((WorkCommand) command).text.equals("child")
                        ? Outcome.refused(command, "Forbidden", "Not this one.")
                        : next.execute(command, options)));
        whenPerforming("parent", context -> context.schedule(work("child")));

        assertThat(bus.sendCommand(work("parent")).refusal()).contains(new Reason("Forbidden", "Not this one."));
        assertThat(bus.queue().size()).isZero();
    }

    private void whenPerforming(String text, Consumer<CommandContext> action) {
        script = (command, context) -> {
            if (command.text.equals(text)) {
                action.accept(context);
            }
        };
    }
}
