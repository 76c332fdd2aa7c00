package dev.junkfood.ceb;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.binding.Binder;
import dev.junkfood.ceb.internal.host.Gate;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.ledger.Signer;
import dev.junkfood.ceb.internal.message.Messages;
import dev.junkfood.ceb.internal.message.Metadata;
import dev.junkfood.ceb.internal.node.Node;
import dev.junkfood.ceb.internal.node.NodeSettings;
import dev.junkfood.ceb.internal.send.Attempt;
import dev.junkfood.ceb.internal.send.Observers;
import dev.junkfood.ceb.internal.subscription.Delivery;
import dev.junkfood.ceb.internal.subscription.Subscriber;
import dev.junkfood.ceb.internal.subscription.SubscriptionRunner;
import dev.junkfood.ceb.queue.CommandQueue;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.FateUnknownException;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import dev.junkfood.ceb.subscription.Subscriptions;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Binds, validates, saves and performs commands, and keeps the record of them and their events. Make one for the
 * application, with {@link #builder}. Thread-safe. Any number of buses, in any number of processes, may share a store.
 */
public final class Bus implements AutoCloseable {

    private final Host host;
    private final Binder binder;
    private final Messages messages;
    private final Observers observers = new Observers();
    private final Gate sends;
    private final Node node;
    private final Dispatcher dispatcher;
    private final AuditLog audit;
    private final Duration closeWait;
    private final AtomicBoolean closing = new AtomicBoolean();

    Bus(
            BusBuilder setup,
            Store store,
            NodeSettings settings,
            Binder binder,
            Messages messages,
            Map<Class<?>, CommandHandler<Command>> handlers) {
        this.binder = binder;
        this.messages = messages;
        host = settings.host();
        closeWait = setup.closeWait;
        sends = new Gate(host);
        node = new Node(store, settings, messages, this::perform, observers, new BusExceptions());
        dispatcher = new Dispatcher(setup, messages, handlers, node.commands(), node.events(), observers, sends);
        audit = new AuditLog(
                store, node.ledgerEnd(), new Signer(settings.keys()), messages, node.histories(), node.eraser());
        if (setup.workersPaused) {
            node.workers().pause(host.nanoTime());
        }
        node.start();
    }

    /** Starts setting up a bus on a store, such as {@code MongoStore.open(database)} or an {@link InMemoryStore}. */
    public static BusBuilder builder(Store store) {
        return new BusBuilder(requireNonNull(store, "store"));
    }

    /** As {@link #sendCommand(String, Map, SendOptions)}, with the default options. */
    public Outcome sendCommand(String name, Map<String, ?> params) {
        return sendCommand(name, params, SendOptions.defaults());
    }

    /**
     * Binds parameters, such as a request's, to the command with this name, validates it, and hands it to the executor.
     * By default that saves it, performs it on this thread, and commits its events. An unchecked exception from
     * {@code perform} is recorded and rethrown.
     *
     * @throws UnknownTypeException if no command has this name
     * @throws LimitExceededException if the command is too large
     * @throws InvalidSubjectException if its subject is blank or too long, or it has none and a version is expected
     * @throws SubjectBusyException if its subject stays busy
     * @throws IdConflictException if the caller's id is on record with other data
     * @throws StillRunningException if the first send with the caller's id has not finished
     * @throws CommandFailedException if it is on record as failed or interrupted
     * @throws StoreUnavailableException if the store stays unreachable; a {@link FateUnknownException} if the command
     *     may have been recorded
     * @throws IllegalStateException if the bus is closed
     */
    public Outcome sendCommand(String name, Map<String, ?> params, SendOptions options) {
        return dispatcher.sendCommand(name, params, options, dispatcher.currentAttempt());
    }

    /** As {@link #sendCommand(Command, SendOptions)}, with the default options. */
    public Outcome sendCommand(Command command) {
        return sendCommand(command, SendOptions.defaults());
    }

    /** Validates a command of a registered class, and goes on as {@link #sendCommand(String, Map, SendOptions)} does. */
    public Outcome sendCommand(Command command, SendOptions options) {
        return dispatcher.sendCommand(command, options, dispatcher.currentAttempt());
    }

    /** As {@link #sendCommand(Command)}. */
    public Outcome sendCommand(BaseCommand command) {
        return sendCommand(command, SendOptions.defaults());
    }

    /** As {@link #sendCommand(Command, SendOptions)}. */
    public Outcome sendCommand(BaseCommand command, SendOptions options) {
        return sendCommand((Command) command, options);
    }

    /** As {@link #sendEvent(String, Map, SendOptions)}, with the default options. */
    public BaseEvent sendEvent(String name, Map<String, ?> params) {
        return sendEvent(name, params, SendOptions.defaults());
    }

    /**
     * Binds, validates and saves an event, and returns it with its {@linkplain BaseEvent#record() record}. Called from
     * a command's {@code perform}, it is that command's event; otherwise it has no command and no subject. A record is
     * returned {@linkplain Event#unwrap wrapped}.
     *
     * @throws InvalidEventException if it cannot be bound or breaks a constraint
     * @throws BusException if the name is unknown, a limit is exceeded, or the caller's id is on record with other data
     * @throws StoreUnavailableException if the store stays unreachable
     */
    public BaseEvent sendEvent(String name, Map<String, ?> params, SendOptions options) {
        return dispatcher.sendEvent(name, params, options, dispatcher.currentAttempt(), null);
    }

    /** As {@link #sendEvent(Event, SendOptions)}, with the default options. */
    public BaseEvent sendEvent(Event event) {
        return sendEvent(event, SendOptions.defaults());
    }

    /** Validates an event of a registered class, and goes on as {@link #sendEvent(String, Map, SendOptions)} does. */
    public BaseEvent sendEvent(Event event, SendOptions options) {
        return dispatcher.sendEvent(event, options, dispatcher.currentAttempt(), null);
    }

    /** As {@link #sendEvent(Event)}. */
    public BaseEvent sendEvent(BaseEvent event) {
        return sendEvent(event, SendOptions.defaults());
    }

    /** As {@link #sendEvent(Event, SendOptions)}. */
    public BaseEvent sendEvent(BaseEvent event, SendOptions options) {
        return sendEvent((Event) event, options);
    }

    /** As {@link #subscribe(String, SubscriptionOptions, EventHandler)}, with the default options. */
    public Subscription subscribe(String name, EventHandler<BaseEvent> handler) {
        return subscribe(name, SubscriptionOptions.defaults(), handler);
    }

    /**
     * Delivers events to a handler at least once and in order, on a thread of the subscription's own, from the position
     * stored under this name. An event whose class is gone counts as a failure of the handler. One that only a newer version of
     * the application can read is left to that version. A command that the handler sends is linked to the event.
     * A record is delivered {@linkplain Event#unwrap wrapped}.
     *
     * @throws IllegalArgumentException if this bus already has a subscription with the name
     * @throws UnknownTypeException if the options name a type that is not registered
     */
    public Subscription subscribe(String name, SubscriptionOptions options, EventHandler<BaseEvent> handler) {
        options.types().forEach(messages.events()::named);
        return run(name, options, true, event -> handler.handle(audit.read(event)));
    }

    /** As {@link #subscribe(String, Class, SubscriptionOptions, TypedEventHandler)}, with the default options. */
    public <E extends Event> Subscription subscribe(String name, Class<E> type, TypedEventHandler<? super E> handler) {
        return subscribe(name, type, SubscriptionOptions.defaults(), handler);
    }

    /**
     * As {@link #subscribe(String, SubscriptionOptions, EventHandler)}, but delivers the events of one type, such as a
     * sealed interface, and skips those of other registered classes. An event whose class is gone might have been of
     * this type, so it counts as a failure unless the options name the types to read.
     *
     * @throws IllegalArgumentException if this bus already has a subscription with the name, or the options name an event of another type
     * @throws UnknownTypeException if no registered event is of this type, or the options name one that is not registered
     */
    public <E extends Event> Subscription subscribe(
            String name, Class<E> type, SubscriptionOptions options, TypedEventHandler<? super E> handler) {
        return run(name, options, true, new TypedDelivery<>(messages, type, options.types(), handler));
    }

    /**
     * As {@link #subscribe(String, SubscriptionOptions, EventHandler)}, but delivers events as data: under their current
     * name and schema if their class is registered, and otherwise as they are stored.
     */
    public Subscription subscribeToRecords(
            String name, SubscriptionOptions options, EventHandler<EventRecord> handler) {
        return run(name, options, false, event -> handler.handle(messages.current(event)));
    }

    /**
     * Delivers every node's new events to a handler in this process, in order, for a local cache. No position is
     * stored, and a failure is logged and not retried.
     *
     * @return what to run to stop listening
     */
    public Runnable listen(EventHandler<BaseEvent> handler) {
        return startListener(event -> handler.handle(audit.read(event)));
    }

    /**
     * As {@link #listen(EventHandler)}, for the events of one type.
     *
     * @return what to run to stop listening
     * @throws UnknownTypeException if no registered event is of this type
     */
    public <E extends Event> Runnable listen(Class<E> type, TypedEventHandler<? super E> handler) {
        return startListener(new TypedDelivery<>(messages, type, Set.of(), handler));
    }

    /**
     * Keeps this node's workers from taking queued commands until {@link #resumeWorkers()}, and waits within
     * {@link BusBuilder#closeWait} for those that they are performing. Sending and subscriptions go on, as do other nodes.
     *
     * @return false if a queued command is still running after the wait
     */
    public boolean pauseWorkers() {
        return node.workers().pause(closeDeadline());
    }

    /** Lets this node's workers take queued commands again. It does nothing unless they are paused. */
    public void resumeWorkers() {
        node.workers().resume();
    }

    /** Returns the audit log. */
    public AuditLog audit() {
        return audit;
    }

    /** Returns the queued commands and the dead letters. */
    public CommandQueue queue() {
        return node.queue();
    }

    /** Returns every subscription in the store, whichever node runs it. */
    public Subscriptions subscriptions() {
        return node.subscriptions();
    }

    /** Asks the store how things stand, with a few small queries. It does not throw. */
    public Health health() {
        return sends.isClosed()
                ? Health.down("The bus is closed.", Duration.ZERO)
                : Health.check(node.health(), node::outageAge);
    }

    /** Tells an observer of each command from now on. */
    public void observe(CommandObserver observer) {
        observers.add(requireNonNull(observer, "observer")::ended);
    }

    /** Returns the command class that has, or once had, this name. */
    public Optional<Class<? extends Command>> commandType(String name) {
        return messages.commands().find(name).map(known -> known.type.asSubclass(Command.class));
    }

    /** As {@link #commandType}, but finds only the classes that extend {@link BaseCommand}. */
    public Optional<Class<? extends BaseCommand>> commandClass(String name) {
        return commandType(name)
                .filter(BaseCommand.class::isAssignableFrom)
                .map(type -> type.asSubclass(BaseCommand.class));
    }

    /**
     * Returns the name of a command or event class.
     *
     * @throws UnknownTypeException if it is not registered
     */
    public String nameOf(Class<?> type) {
        if (type == WrappedCommand.class || type == WrappedEvent.class) {
            throw new UnknownTypeException(
                    type.getName() + " wraps a record and has no name of its own. Ask for the name of "
                            + (type == WrappedCommand.class ? "Command.unwrap(command)" : "Event.unwrap(event)")
                            + ".getClass().");
        }
        return Event.class.isAssignableFrom(type)
                ? messages.events().of(type).name
                : messages.commands().of(type).name;
    }

    /**
     * Does all background work that is due, on this thread, until none is left: leases, queued commands, sequencing
     * and subscriptions.
     *
     * @throws IllegalStateException unless the bus was built with {@link BusBuilder#steppedByHand()}
     */
    public void step() {
        node.step();
    }

    /**
     * Lets running commands and handlers finish, within {@link BusBuilder#closeWait}, then interrupts the bus's threads
     * and waits for them to end. It does not close the store's client. Closing again does nothing.
     */
    @Override
    public void close() {
        if (closing.getAndSet(true)) {
            return;
        }
        long deadline = closeDeadline();
        try {
            node.stop(deadline, () -> sends.close(deadline, () -> false));
        } finally {
            binder.close();
        }
    }

    private void perform(Object command, Attempt attempt) throws Exception {
        dispatcher.perform(command, attempt);
    }

    private Runnable startListener(Delivery delivery) {
        Subscriber listener = node.subscribers().listen(dispatcher.linked("listener", delivery));
        return () -> node.subscribers().stop(listener, closeDeadline());
    }

    private Subscription run(String name, SubscriptionOptions options, boolean typed, Delivery delivery) {
        Set<String> types = new HashSet<>();
        options.types().forEach(type -> types.addAll(messages.events().aliases(type)));
        SubscriptionRunner runner = node.subscribers()
                .subscribe(
                        Metadata.checked("subscription's name", name, 256),
                        options,
                        types,
                        typed,
                        dispatcher.linked(name, delivery));

        return new Subscription(runner, audit, () -> node.subscribers().stop(runner, closeDeadline()));
    }

    private long closeDeadline() {
        return host.nanoTime() + closeWait.toNanos();
    }
}
