package dev.junkfood.ceb.test;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.OnSubjects;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.Store;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tests a command: given past events, when it is sent, then these events, this refusal or these violations. Each
 * {@code when} runs on a new bus in memory, on the calling thread, and a delayed command is performed at once.
 * Given and sent events are stored and read back, as they would be in production.
 * Immutable, so one fixture can serve a whole test class.
 */
public final class CommandFixture {
    private final Consumer<BusBuilder> setup;
    private final List<Past> past;

    private CommandFixture(Consumer<BusBuilder> setup, List<Past> past) {
        this.setup = setup;
        this.past = past;
    }

    /** Makes a fixture whose bus has these commands and events. */
    public static CommandFixture of(Class<?>... classes) {
        return of(builder -> builder.register(classes));
    }

    /** Makes a fixture whose bus is set up by this code, with handlers, services, a validator or a clock. */
    public static CommandFixture of(Consumer<BusBuilder> setup) {
        return new CommandFixture(requireNonNull(setup, "setup"), List.of());
    }

    /** Adds to the history of the subject that the command will name. */
    public CommandFixture given(Event... events) {
        return with(new Past(null, List.of(events)));
    }

    /** As {@link #given(Event...)}. */
    public CommandFixture given(BaseEvent... events) {
        return given((Event[]) events);
    }

    /** Adds to the history of a subject. */
    public CommandFixture givenOn(String subject, Event... events) {
        return with(new Past(requireNonNull(subject, "subject"), List.of(events)));
    }

    /** As {@link #givenOn(String, Event...)}. */
    public CommandFixture givenOn(String subject, BaseEvent... events) {
        return givenOn(subject, (Event[]) events);
    }

    /** Sends a command. */
    public CommandResult when(Command command) {
        return run(bus -> bus.sendCommand(command));
    }

    /** Sends a command with options, such as an origin or an expected version. */
    public CommandResult when(Command command, SendOptions options) {
        return run(bus -> bus.sendCommand(command, options));
    }

    /** As {@link #when(Command)}. */
    public CommandResult when(BaseCommand command) {
        return when((Command) command);
    }

    /** As {@link #when(Command, SendOptions)}. */
    public CommandResult when(BaseCommand command, SendOptions options) {
        return when((Command) command, options);
    }

    /** Binds a command from parameters, and sends it. */
    public CommandResult when(String name, Map<String, ?> params) {
        return run(bus -> bus.sendCommand(name, params));
    }

    private CommandFixture with(Past more) {
        return new CommandFixture(
                setup, Stream.concat(past.stream(), Stream.of(more)).toList());
    }

    private CommandResult run(Function<Bus, Outcome> send) {
        Store store = new InMemoryStore();
        AtomicBoolean pastIsWritten = new AtomicBoolean();
        Map<String, Command> sent = new ConcurrentHashMap<>();
        BusBuilder builder = Bus.builder(store);
        builder.encryptionKey(new byte[32]).interceptCommands(Command.class, (command, options, next) -> {
            if (!pastIsWritten.getAndSet(true)) {
                writePast(Bus.builder(store).registerFrom(builder), command);
            }
            Outcome outcome = next.execute(command, options);
            outcome.report().ifPresent(saved -> sent.put(saved.command().id(), command));
            return outcome;
        });
        setup.accept(builder);
        try (Bus bus = builder.steppedByHand()
                .workers(1)
                .retries(new RetryPolicy(1, Duration.ZERO, Duration.ZERO))
                .build()) {
            Outcome outcome = send.apply(bus);
            if (outcome.status() != Outcome.Status.QUEUED) {
                List<EventRecord> stored =
                        outcome.report().map(CommandReport::events).orElse(List.of());
                return new CommandResult(
                        outcome,
                        stored.stream().map(bus.audit()::read).toList(),
                        outcome.report().map(CommandReport::command),
                        sent);
            }
            bus.step();
            CommandReport report = bus.audit().command(outcome.id()).orElseThrow();
            return new CommandResult(
                    afterWorking(bus, outcome, report), List.of(), Optional.of(report.command()), sent);
        }
    }

    private static Outcome afterWorking(Bus bus, Outcome queued, CommandReport report) {
        Reason reason = report.command().error().orElse(new Reason("NotDue", "Its time to run has not come."));
        return switch (report.command().status()) {
            case PERFORMED ->
                Outcome.performed(
                        queued.command(),
                        report.events().stream().map(bus.audit()::read).toList());
            case REFUSED -> Outcome.refused(queued.command(), reason.code(), reason.message());
            default ->
                throw new AssertionError(
                        "The queued command was not performed. " + reason.code() + ": " + reason.message());
        };
    }

    /** The past has a bus of its own, so that the application's interceptors, delays and keys do not meet it. */
    private void writePast(BusBuilder builder, Command command) {
        if (past.isEmpty()) {
            return;
        }
        builder.register(GivenCommand.class).steppedByHand();
        past.forEach(part -> part.events()
                .forEach(event -> builder.register(Event.unwrap(event).getClass())));
        try (Bus bus = builder.build()) {
            writePast(bus, command);
        }
    }

    private void writePast(Bus bus, Command command) {
        for (Past part : past) {
            String subject = part.subject() == null ? subjectOf(command) : part.subject();
            GivenCommand given = new GivenCommand();
            given.past = new Past(subject, part.events());
            bus.sendCommand(given);
        }
    }

    private static String subjectOf(Command command) {
        List<String> subjects = command instanceof OnSubjects named
                ? named.subjects()
                : Stream.ofNullable(command instanceof BaseCommand base ? base.subject() : null)
                        .toList();
        if (subjects.size() != 1) {
            throw new AssertionError(command.getClass().getSimpleName()
                    + (subjects.isEmpty()
                            ? " names no subject, so it cannot see the given events. Implement OnSubjects, override subject() in a BaseCommand, or use givenOn(...)."
                            : " names several subjects. Say with givenOn(...) which of them the events belong to."));
        }
        return subjects.get(0);
    }

    private record Past(@Nullable String subject, List<Event> events) {}

    static final class GivenCommand extends BaseCommand {
        private transient Past past = new Past(null, List.of());

        @Override
        public @Nullable String subject() {
            return past.subject();
        }

        @Override
        public void perform(CommandContext context) {
            past.events().forEach(context::sendEvent);
        }
    }
}
