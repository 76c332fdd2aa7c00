package dev.junkfood.ceb;

import dev.junkfood.ceb.internal.send.Attempt;
import java.util.Map;

/** One of the subjects that a command holds. It may be used as its {@link CommandContext} may. */
public final class SubjectContext {
    private final String subject;
    private final History history;
    private final Attempt attempt;
    private final Dispatcher dispatcher;

    SubjectContext(String subject, History history, Attempt attempt, Dispatcher dispatcher) {
        this.subject = subject;
        this.history = history;
        this.attempt = attempt;
        this.dispatcher = dispatcher;
    }

    /** Returns the events that this subject had when the command's turn came, as {@link CommandContext#history()} does. */
    public History history() {
        return history;
    }

    /** Sends an event as {@link CommandContext#sendEvent(Event)} does. It gets this subject's next version. */
    public void sendEvent(Event event) {
        dispatcher.sendEvent(event, SendOptions.defaults(), attempt, subject);
    }

    /** Binds an event from parameters, and goes on as {@link #sendEvent(Event)} does. */
    public void sendEvent(String name, Map<String, ?> params) {
        dispatcher.sendEvent(name, params, SendOptions.defaults(), attempt, subject);
    }
}
