package dev.junkfood.ceb;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Signal;
import dev.junkfood.ceb.internal.node.Node;
import dev.junkfood.ceb.queue.internal.Workers;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The way in for every message: name, bind, validate, interceptors, executor. It also knows when nobody is sending. */
final class Sending {
    final Observers observers = new Observers();
    final Workers workers;
    private final Host host;
    private final Messages messages;
    private final Dispatcher<BaseCommand, Outcome> commands;
    private final Dispatcher<BaseEvent, BaseEvent> events;
    private final AtomicInteger inFlight = new AtomicInteger();
    private final Signal idle;
    private volatile boolean closed;

    @SuppressWarnings("ThreadLocalUsage") // One for each bus: a command on one bus is not the cause of one on another.
    private final ThreadLocal<@Nullable Performance> current = new ThreadLocal<>();

    Sending(Node node, Messages messages, BusBuilder setup) {
        this.host = node.host;
        this.messages = messages;
        this.idle = new Signal(host);
        Services services = new Services(setup.services, setup.serviceLookup);
        Attempts attempts =
                new Attempts(node, messages, current, performance -> new CommandContext(performance, this, services));
        workers = new Workers(
                node, new QueuePerformer(messages.commands, attempts, setup.vault, observers), setup.workers);
        CommandSender sender =
                new CommandSender(node, messages, current, attempts, workers, setup.vault, setup.subjectWait);
        Predicate<Class<?>> delayed = setup.delayed();
        CommandExecutor own = (command, options) -> sender.send(command, options, delayed.test(command.getClass()));
        commands = new Dispatcher<>(
                Objects.requireNonNullElse(setup.commandExecutor, own),
                setup.commandInterceptors,
                (type, bound) -> Outcome.invalid(bound.message(), bound.violations()));
        events = new Dispatcher<>(
                Objects.requireNonNullElse(setup.eventExecutor, new EventSender(node, messages, current)),
                setup.eventInterceptors,
                (type, bound) -> {
                    throw new InvalidEventException(type.name, bound.violations());
                });
    }

    Outcome sendCommand(String name, Map<String, ?> params, SendOptions options) {
        MessageClass<BaseCommand> type = messages.commands.named(name);
        return observed(type, options, settled -> commands.send(type, params, settled));
    }

    Outcome sendCommand(BaseCommand command, SendOptions options) {
        MessageClass<BaseCommand> type = messages.commands.of(command.getClass());
        return observed(type, options, settled -> commands.sendInstance(type, command, settled));
    }

    BaseEvent sendEvent(String name, Map<String, ?> params, SendOptions options) {
        return admitted(options, settled -> events.send(messages.events.named(name), params, settled));
    }

    BaseEvent sendEvent(BaseEvent event, SendOptions options) {
        return admitted(options, settled -> events.sendInstance(messages.events.of(event.getClass()), event, settled));
    }

    boolean isClosed() {
        return closed;
    }

    /** Refuses new sends, but not those that a running command makes, and waits for the running ones. */
    void close(long deadline) {
        closed = true;
        idle.await(() -> inFlight.get() == 0, deadline - host.nanoTime());
    }

    private Outcome observed(MessageClass<BaseCommand> type, SendOptions options, Function<SendOptions, Outcome> send) {
        return observers.time(
                type.name,
                () -> admitted(options, send),
                outcome -> outcome.status().toString());
    }

    private <R> R admitted(SendOptions options, Function<SendOptions, R> send) {
        Performance parent = current.get();
        if (parent != null) {
            return send.apply(options.under(parent.command()));
        }
        inFlight.incrementAndGet();
        try {
            if (closed) {
                throw new IllegalStateException("The bus is closed. Build a new one to send more.");
            }
            return send.apply(requireNonNull(options, "options"));
        } finally {
            if (inFlight.decrementAndGet() == 0 && closed) {
                idle.announce();
            }
        }
    }
}
