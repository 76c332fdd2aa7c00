package dev.junkfood.ceb;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.message.Messages;
import dev.junkfood.ceb.internal.send.Attempt;
import dev.junkfood.ceb.store.CommandRecord;
import java.time.Instant;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * What a command has while it is performed. It may be used from several threads until {@code perform} returns; after
 * that, sending throws {@link IllegalStateException}.
 */
public final class CommandContext {
    private final Attempt attempt;
    private final Dispatcher dispatcher;
    private final Messages messages;
    private final Services services;

    CommandContext(Attempt attempt, Dispatcher dispatcher, Messages messages, Services services) {
        this.attempt = attempt;
        this.dispatcher = dispatcher;
        this.messages = messages;
        this.services = services;
    }

    /**
     * Validates an event, and takes its data as it is now. It is committed with the command's outcome, or not at all.
     *
     * @throws InvalidEventException if it breaks a constraint
     * @throws UnknownTypeException if its class is not registered
     * @throws LimitExceededException if the command's events are too many or too large
     * @throws IllegalStateException if the command has several subjects, so that it must say which with {@link #on}
     */
    public void sendEvent(Event event) {
        dispatcher.sendEvent(event, SendOptions.defaults(), attempt, null);
    }

    /** As {@link #sendEvent(Event)}. */
    public void sendEvent(BaseEvent event) {
        sendEvent((Event) event);
    }

    /** Binds an event from parameters, and goes on as {@link #sendEvent(Event)} does. */
    public void sendEvent(String name, Map<String, ?> params) {
        dispatcher.sendEvent(name, params, SendOptions.defaults(), attempt, null);
    }

    /**
     * Sends another command now, with this one's origin and correlation id, and with this one as its cause. It commits
     * by itself, even if this one then fails. If this one runs again, it is not sent twice. Calling the bus from the
     * performing thread does the same.
     *
     * @throws IllegalStateException if it would wait for a subject that this command or one of its causes holds
     */
    public Outcome sendCommand(Command command) {
        return sendCommand(command, SendOptions.defaults());
    }

    /** As {@link #sendCommand(Command)}, with options. */
    public Outcome sendCommand(Command command, SendOptions options) {
        return dispatcher.sendCommand(command, options, attempt);
    }

    /** As {@link #sendCommand(Command)}. */
    public Outcome sendCommand(BaseCommand command) {
        return sendCommand(command, SendOptions.defaults());
    }

    /** As {@link #sendCommand(Command)}, with options. */
    public Outcome sendCommand(BaseCommand command, SendOptions options) {
        return dispatcher.sendCommand(command, options, attempt);
    }

    /** Binds a command from parameters, and goes on as {@link #sendCommand(Command)} does. */
    public Outcome sendCommand(String name, Map<String, ?> params) {
        return dispatcher.sendCommand(name, params, SendOptions.defaults(), attempt);
    }

    /**
     * Returns the events that the command's subject had when its turn came. No other command adds to them before this
     * one commits. The command's own events are not among them.
     *
     * @throws IllegalStateException if the command names no subject, or several
     */
    public History history() {
        return history(null);
    }

    /**
     * Returns one of the command's subjects, to read its history and to send events on it.
     *
     * @throws IllegalArgumentException if the command does not name this subject
     */
    public SubjectContext on(String subject) {
        return new SubjectContext(subject, history(requireNonNull(subject, "subject")), attempt, dispatcher);
    }

    /** Queues a command to run as soon as this one has committed, as {@link #schedule(Command, Instant)} does. */
    public String schedule(Command command) {
        return dispatcher.schedule(command, SendOptions.defaults(), attempt);
    }

    /**
     * Queues a command as part of this one's commit: after a refusal, a failure or a crash before the commit, it is not queued.
     * It is validated and intercepted now, and gets this one's origin and correlation id.
     *
     * @param when the earliest time to run it, by the store's clock
     * @return its id, which is the same in every run of this command
     * @throws IllegalArgumentException if it breaks a constraint
     * @throws Refusal if an interceptor refuses it
     * @throws LimitExceededException if it makes the commit too large
     */
    public String schedule(Command command, Instant when) {
        return dispatcher.schedule(command, SendOptions.defaults().withRunAt(when), attempt);
    }

    /**
     * Withdraws a queued command or a dead letter as part of this one's commit. If it is on a subject that this command holds,
     * it cannot start first. Otherwise the cancel may come too late. A command that was cancelled in time is recorded as
     * {@code discarded}, with the error {@code Cancelled}.
     *
     * @throws IllegalArgumentException if the id is blank or has more than 256 characters
     */
    public void cancel(String id) {
        dispatcher.cancel(id, attempt);
    }

    /**
     * Returns one of the application's own objects.
     *
     * @throws NoSuchElementException if the bus was given none of this class
     */
    public <T> T service(Class<T> type) {
        return services.get(type);
    }

    /** Returns the command as it was saved: its id, origin, correlation id, time and, if it was queued, its attempt. */
    public CommandRecord record() {
        return attempt.command();
    }

    /** Runs a command's handler as part of this attempt. */
    void perform(Command command) throws Exception {
        dispatcher.handlerOf(command).perform(command, this);
    }

    private History history(@Nullable String subject) {
        return new History(attempt.history(subject), messages, event -> attempt.read(event, messages));
    }
}
