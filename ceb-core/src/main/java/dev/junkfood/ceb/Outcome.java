package dev.junkfood.ceb;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.ceb.internal.document.JsonWriter;
import dev.junkfood.ceb.store.Reason;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What came of sending a command. Immutable, though the command and the events that it holds may not be. Jackson writes
 * its status, its stored records, and its refusal or violations.
 */
public final class Outcome {
    private final Status status;
    private final @Nullable BaseCommand command;
    private final List<Violation> violations;
    private final @Nullable Reason refusal;
    private final Supplier<List<BaseEvent>> events;
    private final @Nullable CommandReport report;

    private Outcome(
            Status status,
            @Nullable BaseCommand command,
            List<Violation> violations,
            @Nullable Reason refusal,
            Supplier<List<BaseEvent>> events,
            @Nullable CommandReport report) {
        this.status = status;
        this.command = command;
        this.violations = violations;
        this.refusal = refusal;
        this.events = events;
        this.report = report;
    }

    /** Makes a performed outcome, for an executor of your own. */
    public static Outcome performed(BaseCommand command, List<? extends BaseEvent> events) {
        List<BaseEvent> copy = List.copyOf(events);
        return new Outcome(Status.PERFORMED, command, List.of(), null, () -> copy, null);
    }

    /** Makes a refused outcome, for an executor or an interceptor of your own. It is not recorded. */
    public static Outcome refused(BaseCommand command, String code, String message) {
        return new Outcome(Status.REFUSED, command, List.of(), new Reason(code, message), List::of, null);
    }

    /** Makes a queued outcome, for an executor of your own. */
    public static Outcome queued(BaseCommand command) {
        return new Outcome(Status.QUEUED, command, List.of(), null, List::of, null);
    }

    /** Makes an invalid outcome, for an interceptor that has checks of its own. */
    public static Outcome invalid(@Nullable BaseCommand command, List<Violation> violations) {
        return new Outcome(Status.INVALID, command, List.copyOf(violations), null, List::of, null);
    }

    /** As {@link #performed(BaseCommand, List)}, for messages of either style. */
    public static Outcome performed(Command command, List<? extends Event> events) {
        return performed(
                WrappedCommand.of(command),
                events.stream().map(WrappedEvent::of).toList());
    }

    /** As {@link #refused(BaseCommand, String, String)}, for a command of either style. */
    public static Outcome refused(Command command, String code, String message) {
        return refused(WrappedCommand.of(command), code, message);
    }

    /** As {@link #queued(BaseCommand)}, for a command of either style. */
    public static Outcome queued(Command command) {
        return queued(WrappedCommand.of(command));
    }

    /** As {@link #invalid(BaseCommand, List)}, for a command of either style. */
    public static Outcome invalid(@Nullable Command command, List<Violation> violations) {
        return invalid(command == null ? null : WrappedCommand.of(command), violations);
    }

    static Outcome recorded(BaseCommand command, CommandReport report, Supplier<List<BaseEvent>> events) {
        Status status = switch (report.command().status()) {
            case PERFORMED -> Status.PERFORMED;
            case REFUSED -> Status.REFUSED;
            default -> Status.QUEUED;
        };
        Reason refusal = status == Status.REFUSED ? report.command().error().orElse(null) : null;
        return new Outcome(status, command, List.of(), refusal, events, report);
    }

    /** Returns which of the four it is. */
    public Status status() {
        return status;
    }

    /**
     * Returns the command. If it is invalid, a field that could not be converted has its default. A record is
     * {@linkplain Command#unwrap wrapped}: use {@link #command(Class)} for it.
     *
     * @throws IllegalStateException if it is invalid and its class's constructor would not make one at all
     */
    public BaseCommand command() {
        if (command == null) {
            throw new IllegalStateException(
                    "The command's constructor rejected its values. Read violations() instead.");
        }
        return command;
    }

    /**
     * Returns the command as it was sent or bound.
     *
     * @throws IllegalStateException if it is invalid and its class's constructor would not make one at all
     * @throws ClassCastException if it is not of this type
     */
    public <C extends Command> C command(Class<C> type) {
        return type.cast(Command.unwrap(command()));
    }

    /** Returns every violation if it is invalid, and otherwise none. */
    public List<Violation> violations() {
        return violations;
    }

    /**
     * Returns the events if it was performed, and otherwise none. A record is {@linkplain Event#unwrap wrapped}: use
     * {@link #events(Class)} for it.
     *
     * @throws UnknownTypeException if the outcome is a replay and an event's class is gone
     */
    public List<BaseEvent> events() {
        return events.get();
    }

    /**
     * Returns those of its events that are of this type, as they were sent. {@code Event.class} gives all of them.
     *
     * @throws UnknownTypeException if the outcome is a replay and an event's class is gone
     */
    public <E extends Event> List<E> events(Class<E> type) {
        return events().stream()
                .map(Event::unwrap)
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    /** Returns the code and the message if it was refused. */
    public Optional<Reason> refusal() {
        return Optional.ofNullable(refusal);
    }

    /**
     * Returns the id under which the command is stored.
     *
     * @throws IllegalStateException if it was not saved: it is invalid, or an executor of your own answered
     */
    public String id() {
        return report().orElseThrow(() -> new IllegalStateException("This " + status
                        + " command has no id, because the bus did not save it. Check report() first."))
                .command()
                .id();
    }

    /** Returns the command and its events as they are stored, if they were saved. They may have no positions yet. */
    public Optional<CommandReport> report() {
        return Optional.ofNullable(report);
    }

    /** The command's data comes from its record alone, since that has no secrets in it. */
    @JsonValue
    Map<String, Object> forJackson() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("status", status.toString());
        if (report != null) {
            Map<String, @Nullable Object> saved =
                    JsonWriter.plain(report.command().fields());
            if (status != Status.REFUSED) {
                // Any other error is an exception's class and message, which are not meant for a caller.
                saved.remove("error");
            }
            json.put("command", saved);
            json.put("events", report.events());
        }
        if (refusal != null) {
            json.put("error", new TreeMap<>(Map.of("code", refusal.code(), "message", refusal.message())));
        }
        if (status == Status.INVALID) {
            json.put("errors", violations);
        }
        return json;
    }

    @Override
    public String toString() {
        return switch (status) {
            case INVALID -> "invalid: " + InvalidEventException.describe(violations);
            case REFUSED ->
                "refused: "
                        + refusal()
                                .map(reason -> reason.code() + ": " + reason.message())
                                .orElse("");
            case PERFORMED, QUEUED ->
                status
                        + report().map(saved -> ": " + saved.command().type() + " " + id())
                                .orElse("");
        };
    }

    /** The four ways in which a send returns. {@link #toString()} gives the name in lower case. */
    public enum Status {
        /** It could not be bound, or broke a constraint. The executor was not called, and nothing was saved. */
        INVALID,
        /** It was performed, and its events are committed. */
        PERFORMED,
        /** It was answered with a business "no". */
        REFUSED,
        /** It is saved, and a worker will perform it. */
        QUEUED;

        private final String text = name().toLowerCase(Locale.ROOT);

        @Override
        public String toString() {
            return text;
        }
    }
}
