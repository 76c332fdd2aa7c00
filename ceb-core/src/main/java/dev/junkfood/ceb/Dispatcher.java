package dev.junkfood.ceb;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.junkfood.ceb.internal.binding.BindingResult;
import dev.junkfood.ceb.internal.host.Gate;
import dev.junkfood.ceb.internal.message.MessageClass;
import dev.junkfood.ceb.internal.message.Messages;
import dev.junkfood.ceb.internal.message.Metadata;
import dev.junkfood.ceb.internal.send.Attempt;
import dev.junkfood.ceb.internal.send.CommandRequest;
import dev.junkfood.ceb.internal.send.CommandSender;
import dev.junkfood.ceb.internal.send.CurrentCause;
import dev.junkfood.ceb.internal.send.EventSender;
import dev.junkfood.ceb.internal.send.Observers;
import dev.junkfood.ceb.internal.send.SendResult;
import dev.junkfood.ceb.internal.subscription.Delivery;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.tracing.Tracing;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The way in for every message: bind, validate, interceptors, executor. The bus's own executors hand it to the send path.
 * A {@code parent} is the attempt whose {@code perform} sends the message, if any. Interceptors and executors take a
 * {@link BaseCommand} or a {@link BaseEvent}, so any other message is wrapped for them, and unwrapped for the send path.
 */
final class Dispatcher {
    private static final Tracing.Span UNTRACED = thrown -> {};

    private final Messages messages;
    private final CommandSender commands;
    private final EventSender events;
    private final Observers observers;
    private final Gate sends;
    private final CurrentCause current = new CurrentCause();
    private final Services services;
    private final @Nullable Tracing tracing;
    private final Map<Class<?>, CommandHandler<Command>> handlers;
    private final Predicate<Class<?>> delayed;
    private final @Nullable CommandExecutor commandExecutor;
    private final @Nullable EventExecutor eventExecutor;
    private final List<Interceptor<BaseCommand, Outcome>> commandInterceptors;
    private final List<Interceptor<BaseEvent, BaseEvent>> eventInterceptors;

    Dispatcher(
            BusBuilder setup,
            Messages messages,
            Map<Class<?>, CommandHandler<Command>> handlers,
            CommandSender commands,
            EventSender events,
            Observers observers,
            Gate sends) {
        this.messages = messages;
        this.handlers = handlers;
        this.commands = commands;
        this.events = events;
        this.observers = observers;
        this.sends = sends;
        services = new Services(setup.services, setup.serviceLookup);
        delayed = setup.delayed();
        tracing = setup.tracing;
        commandExecutor = setup.commandExecutor;
        eventExecutor = setup.eventExecutor;
        commandInterceptors = List.copyOf(setup.commandInterceptors);
        eventInterceptors = List.copyOf(setup.eventInterceptors);
    }

    /** Returns the parent of a message that is sent through the bus itself, and not through a context. */
    @Nullable
    Attempt currentAttempt() {
        return current.attempt();
    }

    Outcome sendCommand(String name, Map<String, ?> params, SendOptions options, @Nullable Attempt parent) {
        MessageClass<Object> type = messages.commands().named(name);
        return sendCommand(type, () -> type.mapper.bind(params), options, parent);
    }

    Outcome sendCommand(Command sent, SendOptions options, @Nullable Attempt parent) {
        Command command = Command.unwrap(sent);
        MessageClass<Object> type = messages.commands().of(command.getClass());
        return sendCommand(type, () -> type.validate(command), options, parent);
    }

    String schedule(Command sent, SendOptions options, Attempt parent) {
        Command command = Command.unwrap(sent);
        MessageClass<Object> type = messages.commands().of(command.getClass());
        Outcome outcome = execute(
                type,
                () -> type.validate(command),
                options,
                parent,
                (valid, given) -> recorded(valid, commands.schedule(request(valid, given.metadata(), parent))));
        if (outcome.status() == Outcome.Status.INVALID) {
            throw new IllegalArgumentException(
                    "The command " + type.name + " cannot be scheduled, because it is " + outcome);
        }
        outcome.refusal().ifPresent(refusal -> {
            throw new Refusal(refusal.code(), refusal.message());
        });
        return outcome.id();
    }

    void cancel(String id, Attempt attempt) {
        commands.cancel(id, attempt);
    }

    private Outcome sendCommand(
            MessageClass<Object> type,
            Supplier<BindingResult<Object>> bind,
            SendOptions options,
            @Nullable Attempt parent) {
        EventRecord handled = parent == null ? current.event() : null;
        return execute(
                type,
                bind,
                options,
                parent,
                requireNonNullElse(commandExecutor, (command, given) -> save(command, given, parent, handled)));
    }

    private Outcome execute(
            MessageClass<Object> type,
            Supplier<BindingResult<Object>> bind,
            SendOptions options,
            @Nullable Attempt parent,
            CommandExecutor executor) {
        Function<SendOptions, Outcome> send = inherited -> {
            BindingResult<Object> bound = bind.get();
            BaseCommand command = bound.message() instanceof Command made ? WrappedCommand.of(made) : null;
            return bound.isValid()
                    ? Interceptors.around(executor, commandInterceptors).execute(requireNonNull(command), inherited)
                    : Outcome.invalid(command, bound.violations());
        };
        return observers.time(
                type.name,
                () -> under(parent, options, send),
                outcome -> outcome.status().toString());
    }

    BaseEvent sendEvent(
            String name,
            Map<String, ?> params,
            SendOptions options,
            @Nullable Attempt parent,
            @Nullable String subject) {
        MessageClass<Object> type = messages.events().named(name);
        return sendEvent(type, () -> type.mapper.bind(params), options, parent, subject);
    }

    BaseEvent sendEvent(Event sent, SendOptions options, @Nullable Attempt parent, @Nullable String subject) {
        Event event = Event.unwrap(sent);
        MessageClass<Object> type = messages.events().of(event.getClass());
        return sendEvent(type, () -> type.validate(event), options, parent, subject);
    }

    private BaseEvent sendEvent(
            MessageClass<Object> type,
            Supplier<BindingResult<Object>> bind,
            SendOptions options,
            @Nullable Attempt parent,
            @Nullable String subject) {
        EventExecutor executor =
                requireNonNullElse(eventExecutor, (event, given) -> save(event, given, parent, subject));
        return under(parent, options, inherited -> {
            BindingResult<Object> bound = bind.get();
            if (!bound.isValid()) {
                throw new InvalidEventException(type.name, bound.violations());
            }
            return Interceptors.around(executor, eventInterceptors)
                    .execute(WrappedEvent.of((Event) requireNonNull(bound.message())), inherited);
        });
    }

    /** The send path calls this once the command is saved. */
    void perform(Object command, Attempt attempt) throws Exception {
        Tracing.Span span = tracing == null ? UNTRACED : tracing.performing(attempt.command());
        traced(span, attempt, cause -> new CommandContext(cause, this, messages, services).perform((Command) command));
    }

    CommandHandler<Command> handlerOf(Command command) {
        return requireNonNull(handlers.get(messages.commands().of(command.getClass()).type));
    }

    /** Links whatever a handler sends through the bus to the event that it is handling. */
    Delivery linked(String subscription, Delivery handler) {
        return event -> traced(
                tracing == null || handler.skips(event) ? UNTRACED : tracing.handling(subscription, event),
                event,
                handler::accept);
    }

    /** Runs the application's code with an attempt or an event as the current cause, and then ends the span. */
    private <C> void traced(Tracing.Span span, C cause, EventHandler<C> code) throws Exception {
        CurrentCause.Scope scope = current.enter(cause);
        Throwable thrown = null;
        try {
            code.handle(cause);
        } catch (Throwable failure) {
            thrown = failure;
            throw failure;
        } finally {
            scope.close();
            span.end(thrown);
        }
    }

    private Outcome save(
            BaseCommand wrapped, SendOptions options, @Nullable Attempt parent, @Nullable EventRecord handled) {
        Metadata metadata =
                handled == null ? options.metadata() : options.metadata().causedBy(handled);
        return recorded(wrapped, commands.send(request(wrapped, metadata, parent)));
    }

    private CommandRequest request(BaseCommand wrapped, Metadata metadata, @Nullable Attempt parent) {
        Command command = Command.unwrap(wrapped);
        boolean queued = delayed.test(command.getClass()) || metadata.runAt() != null;
        return new CommandRequest(
                messages.commands().of(command.getClass()),
                command,
                Subjects.of(command),
                metadata,
                queued,
                parent,
                null);
    }

    private static Outcome recorded(BaseCommand wrapped, SendResult result) {
        return Outcome.recorded(
                wrapped,
                result.report(),
                () -> result.events().get().stream().map(BaseEvent.class::cast).toList());
    }

    private BaseEvent save(BaseEvent event, SendOptions options, @Nullable Attempt parent, @Nullable String subject) {
        BaseEvent saved = (BaseEvent) events.send(Event.unwrap(event), options.metadata(), parent, subject);
        if (event instanceof WrappedEvent) {
            // An interceptor may ask the instance that it passed on for its record, as it can with a class of its own.
            event.attach(saved.record());
        }
        return saved;
    }

    /** A running command may still send while the bus closes, and its interceptors may call the bus on any thread. */
    private <R> R under(@Nullable Attempt parent, SendOptions options, Function<SendOptions, R> send) {
        if (parent == null) {
            EventRecord handled = current.event();
            boolean inherits =
                    requireNonNull(options, "options").correlationId().isEmpty() && handled != null;
            SendOptions given =
                    inherits ? options.withCorrelationId(requireNonNull(handled).correlationId()) : options;
            return sends.run(() -> send.apply(given), () -> {
                throw new IllegalStateException("The bus is closed. Build a new one to send more.");
            });
        }
        parent.checkRunning();
        CurrentCause.Scope scope = current.enter(parent);
        try {
            return send.apply(options.under(parent.command()));
        } finally {
            scope.close();
        }
    }
}
