package dev.junkfood.ceb;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.internal.binding.Binder;
import dev.junkfood.ceb.internal.binding.introspection.Converter;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.SystemHost;
import dev.junkfood.ceb.internal.message.Messages;
import dev.junkfood.ceb.internal.node.NodeSettings;
import dev.junkfood.ceb.internal.queue.QueueCipher;
import dev.junkfood.ceb.internal.send.Enqueuer;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import dev.junkfood.ceb.tracing.Tracing;
import jakarta.validation.Validator;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Sets up a {@link Bus}. Only {@link #register} and {@link #handle} are needed; everything else has a default. A method throws
 * {@link IllegalArgumentException} at once for a value that makes no sense. Not thread-safe.
 */
public final class BusBuilder {
    private final Store store;
    private final Set<Class<? extends Command>> commands = new LinkedHashSet<>();
    private final Set<Class<? extends Event>> events = new LinkedHashSet<>(List.of(PersonErased.class));
    private final Handlers handlers = new Handlers();
    private final Set<Class<?>> delayed = new HashSet<>();
    private final Map<Class<?>, Map<Integer, UnaryOperator<Map<String, Object>>>> upcasters = new HashMap<>();
    private final Map<Class<?>, Converter> converters = new HashMap<>();
    private boolean delayAll;
    private boolean interceptsWrappers;
    private Clock clock = Clock.systemUTC();
    private Limits limits = Limits.defaults();
    private @Nullable Validator validator;
    private @Nullable Locale locale;
    private boolean ignoreUnknown;
    private @Nullable SigningKeys signingKeys;
    private RetryPolicy retries = new RetryPolicy(10, Duration.ofSeconds(1), Duration.ofMinutes(10));
    private Duration lease = Duration.ofSeconds(10);
    private Duration storeWait = Duration.ofSeconds(4);
    private Duration outageWait = Duration.ofMinutes(1);
    private int cachedSubjects = 10_000;
    private QueueCipher cipher = new QueueCipher(List.of());
    private int workers = 4;
    private Duration subjectWait = Duration.ofSeconds(8);
    private boolean steppedByHand;
    private Host host = new SystemHost();

    final Map<Class<?>, Object> services = new HashMap<>();
    final List<Interceptor<BaseCommand, Outcome>> commandInterceptors = new ArrayList<>();
    final List<Interceptor<BaseEvent, BaseEvent>> eventInterceptors = new ArrayList<>();
    Function<Class<?>, ? extends @Nullable Object> serviceLookup = type -> null;

    @Nullable
    CommandExecutor commandExecutor;

    @Nullable
    EventExecutor eventExecutor;

    Duration closeWait = Duration.ofSeconds(10);
    boolean workersPaused;

    @Nullable
    Tracing tracing;

    BusBuilder(Store store) {
        this.store = store;
    }

    /**
     * Adds classes that implement {@link Command} or {@link Event}, as those that extend {@link BaseCommand} or
     * {@link BaseEvent} do. A sealed interface or a sealed abstract class adds the classes that it permits.
     *
     * @throws IllegalArgumentException if a class is neither a command nor an event, or is both
     */
    public BusBuilder register(Class<?>... classes) {
        for (Class<?> type : classes) {
            SealedTypes.expand(type).forEach(this::add);
        }
        return this;
    }

    /**
     * Registers a command with its handler. A sealed type gives the handler every command that it permits. Each command
     * that is not a {@link BaseCommand} needs exactly one handler, which {@link #build()} checks.
     */
    public <C extends Command> BusBuilder handle(Class<C> type, CommandHandler<? super C> handler) {
        handlers.add(type, handler);
        return register(type);
    }

    /**
     * Says how a class's stored data of one {@linkplain MessageType#schemaVersion() schema version} becomes the next.
     * The function gets a copy in snake_case that it may change and return. Stored records are never rewritten.
     */
    public BusBuilder upcast(Class<?> type, int fromVersion, UnaryOperator<Map<String, Object>> upcaster) {
        if (upcasters
                        .computeIfAbsent(type, key -> new HashMap<>())
                        .putIfAbsent(fromVersion, requireNonNull(upcaster, "upcaster"))
                != null) {
            throw new IllegalArgumentException(
                    type.getName() + " has two upcasters from version " + fromVersion + ". Keep one.");
        }
        return register(type);
    }

    /**
     * Stores every field, element and map key of a class as text, and reads parameters for it from the same text. Use it
     * for a class that you cannot annotate. The functions never get null, and may be called from any thread. An
     * {@link IllegalArgumentException} from {@code fromStored} makes a parameter a violation.
     *
     * @throws IllegalArgumentException if the class has a converter already
     */
    public <T> BusBuilder converter(
            Class<T> type, Function<? super T, String> toStored, Function<String, ? extends T> fromStored) {
        return converter(type, String.class, toStored, fromStored);
    }

    /**
     * As {@link #converter(Class, Function, Function)}, for any stored type that a field could have, such as
     * {@code Long} or a record.
     *
     * @throws IllegalArgumentException if the class has a converter already
     */
    public <T, S> BusBuilder converter(
            Class<T> type,
            Class<S> storedType,
            Function<? super T, ? extends S> toStored,
            Function<? super S, ? extends T> fromStored) {
        Converter.add(converters, type, storedType, toStored, fromStored);
        return this;
    }

    /**
     * Adds the classes, handlers, upcasters, converters and validator that another builder has now, and none of its
     * other settings. Where both have one of these for the same thing, this builder's is kept.
     */
    public BusBuilder registerFrom(BusBuilder other) {
        commands.addAll(other.commands);
        events.addAll(other.events);
        handlers.copyFrom(other.handlers);
        validator = validator != null ? validator : other.validator;
        other.converters.forEach(converters::putIfAbsent);
        other.upcasters.forEach(
                (type, steps) -> steps.forEach(upcasters.computeIfAbsent(type, key -> new HashMap<>())::putIfAbsent));
        return this;
    }

    /** Gives commands an object of the application's, for {@link CommandContext#service}. */
    public <T> BusBuilder service(Class<T> type, T service) {
        services.put(type, type.cast(requireNonNull(service, "service")));
        return this;
    }

    /** Looks up any other service with this function, such as a container's {@code getBean}. Null means none. */
    public BusBuilder services(Function<Class<?>, ? extends @Nullable Object> lookup) {
        serviceLookup = requireNonNull(lookup, "lookup");
        return this;
    }

    /** Sets the clock for {@code created_at} and for validation. Leases and due times follow the store's. */
    public BusBuilder clock(Clock own) {
        clock = requireNonNull(own, "clock");
        return this;
    }

    /** Validates with the application's validator. By default the bus makes a Hibernate Validator of its own. */
    public BusBuilder validator(Validator own) {
        validator = requireNonNull(own, "validator");
        return this;
    }

    /** Settles ambiguous input such as {@code 1,234} and {@code 03/04/2026}. By default that is a violation. */
    public BusBuilder locale(Locale ofInput) {
        locale = requireNonNull(ofInput, "locale");
        return this;
    }

    /** Ignores a parameter that matches no field. By default that is a violation. */
    public BusBuilder ignoreUnknownParameters() {
        ignoreUnknown = true;
        return this;
    }

    /** Sets how large a command and its events may be; {@link Limits#defaults()} by default. */
    public BusBuilder limits(Limits own) {
        limits = requireNonNull(own, "limits");
        return this;
    }

    /** Replaces the executors that save, perform and queue commands. {@link #delay} then has no effect, and the bus warns. */
    public BusBuilder commandExecutor(CommandExecutor executor) {
        commandExecutor = requireNonNull(executor, "executor");
        return this;
    }

    /** Replaces the executor that saves events, those that commands send included. */
    public BusBuilder eventExecutor(EventExecutor executor) {
        eventExecutor = requireNonNull(executor, "executor");
        return this;
    }

    /**
     * Wraps the command executor for the commands of one type, which it gets as they were sent. {@code Command.class}
     * means all. The first interceptor added is the outermost.
     */
    public <C extends Command> BusBuilder interceptCommands(Class<C> type, Interceptor<C, Outcome> interceptor) {
        commandInterceptors.add(
                Interceptors.ofCommands(requireNonNull(type, "type"), requireNonNull(interceptor, "interceptor")));
        return this;
    }

    /**
     * Wraps the command executor for every command. A record comes {@linkplain Command#unwrap wrapped}, which hides it
     * from {@code instanceof}, so a bus that has records warns and names {@link #interceptCommands(Class, Interceptor)}.
     */
    public BusBuilder interceptCommands(Interceptor<BaseCommand, Outcome> interceptor) {
        commandInterceptors.add(requireNonNull(interceptor, "interceptor"));
        interceptsWrappers = true;
        return this;
    }

    /** Wraps the event executor. The first interceptor added is the outermost. A record comes {@linkplain Event#unwrap wrapped}. */
    public BusBuilder interceptEvents(Interceptor<BaseEvent, BaseEvent> interceptor) {
        eventInterceptors.add(requireNonNull(interceptor, "interceptor"));
        return this;
    }

    /** Registers a command, or those that a sealed type permits, with the delayed executor: a send saves it and returns {@code queued}. */
    public BusBuilder delay(Class<? extends Command> type) {
        delayed.addAll(SealedTypes.expand(type));
        return register(type);
    }

    /** Gives every command the delayed executor. */
    public BusBuilder delayAll() {
        delayAll = true;
        return this;
    }

    /** Sets how many queued commands this node performs at once: 4 by default, or 0 to send without working. */
    public BusBuilder workers(int concurrency) {
        workers = notNegative("workers", concurrency);
        return this;
    }

    /** Builds the bus with its workers paused, so that it performs no queued command before {@link Bus#resumeWorkers()}. */
    public BusBuilder workersPaused() {
        workersPaused = true;
        return this;
    }

    /** Carries the sender's trace to whoever performs a command or handles an event. By default no trace is stored. */
    public BusBuilder tracing(Tracing hook) {
        tracing = requireNonNull(hook, "hook");
        return this;
    }

    /** Sets how queued commands are retried: by default 10 attempts, with waits from 1 s up to 10 minutes. */
    public BusBuilder retries(RetryPolicy policy) {
        retries = requireNonNull(policy, "policy");
        return this;
    }

    /** Signs the ledger and the pending rows. Every node on a store needs the keys. By default pages are only hashed. */
    public BusBuilder signingKeys(SigningKeys keys) {
        signingKeys = requireNonNull(keys, "keys");
        return this;
    }

    /**
     * Sets the AES key, of 16, 24 or 32 bytes, under which commands with sensitive fields wait in the queue. Former keys
     * only decrypt. There is none by default.
     */
    public BusBuilder encryptionKey(byte[] key, byte[]... formerKeys) {
        cipher = new QueueCipher(
                Stream.concat(Stream.of(key), Arrays.stream(formerKeys)).toList());
        return this;
    }

    /** Sets how long a silent node keeps its commands and subscriptions: 10 s by default. A live one renews them. */
    public BusBuilder lease(Duration length) {
        lease = within("lease", length, Duration.ofMillis(100));
        return this;
    }

    /** Sets how long a sender waits for a busy subject: 8 s by default. */
    public BusBuilder subjectWait(Duration longest) {
        subjectWait = within("subjectWait", longest, Duration.ZERO);
        return this;
    }

    /** Sets how long the bus goes on retrying an unavailable store before a send throws: 4 s by default. */
    public BusBuilder storeWait(Duration longest) {
        storeWait = within("storeWait", longest, Duration.ofMillis(100));
        return this;
    }

    /**
     * Sets how long an outage of the store may last without interrupting a command: 1 minute by default. For that long
     * the node keeps trying a commit that its sender gave up on, and a running {@code perform} waits for its history and
     * its nested sends.
     *
     * @throws IllegalArgumentException if it is negative or over 365 days
     */
    public BusBuilder outageWait(Duration longest) {
        outageWait = within("outageWait", longest, Duration.ZERO);
        return this;
    }

    /** Sets how long {@link Bus#close()} lets running work go on: 10 s by default. */
    public BusBuilder closeWait(Duration longest) {
        closeWait = within("closeWait", longest, Duration.ZERO);
        return this;
    }

    /** Sets for how many subjects the bus remembers its {@linkplain History#fold folds}: 10,000 by default. */
    public BusBuilder cachedSubjects(int most) {
        cachedSubjects = notNegative("cachedSubjects", most);
        return this;
    }

    /** Starts no threads, for tests. Background work is done only by {@link Bus#step()}. */
    public BusBuilder steppedByHand() {
        steppedByHand = true;
        return this;
    }

    /** Lets the simulation schedule the bus's threads and time. */
    BusBuilder host(Host simulated) {
        host = simulated;
        return this;
    }

    /**
     * Checks the classes, reaches the store, and starts the bus.
     *
     * @throws IllegalArgumentException if two classes have one name, a class cannot be bound or stored, an upcaster is missing,
     *     a command has no handler or two, or a field looks like a secret and is not marked
     * @throws IllegalStateException if a key is missing or is not the one that the store is signed with, or the store has a newer format
     * @throws StoreUnavailableException if the store does not answer
     */
    public Bus build() {
        if (commandExecutor != null && (delayAll || !delayed.isEmpty())) {
            LoggerFactory.getLogger(Bus.class)
                    .warn(
                            "commandExecutor(...) replaces the executor that queues commands, so delay(...) and delayAll() have no"
                                    + " effect on this bus. To act on commands and still queue them, use interceptCommands(...).");
        }
        checkStoreHoldsSubjects();
        warnOfWrappers();
        Binder binder = new Binder(
                validator,
                locale,
                ignoreUnknown,
                clock,
                limits.depth(),
                Map.copyOf(converters),
                Set.copyOf(services.keySet()));
        try {
            Messages messages = new Messages(
                    Registries.of("command", "Command", commands, binder, upcasters),
                    Registries.of("event", "Event", events, binder, upcasters),
                    WrappedEvent::withRecord,
                    clock,
                    host,
                    tracing == null ? () -> null : tracing::current);
            commands.stream()
                    .filter(delayed())
                    .forEach(type -> Enqueuer.requireKey(messages.commands().of(type), cipher));
            NodeSettings settings = new NodeSettings(
                    host,
                    signingKeys,
                    cipher,
                    limits.sizes(),
                    lease,
                    storeWait,
                    outageWait,
                    subjectWait,
                    retries,
                    workers,
                    cachedSubjects,
                    steppedByHand);
            return new Bus(this, store, settings, binder, messages, handlers.byClass(commands));
        } catch (RuntimeException e) {
            binder.close();
            throw e;
        }
    }

    Predicate<Class<?>> delayed() {
        return delayAll ? type -> true : Set.copyOf(delayed)::contains;
    }

    private void add(Class<?> type) {
        boolean command = Command.class.isAssignableFrom(type);
        if (command == Event.class.isAssignableFrom(type)) {
            throw new IllegalArgumentException(
                    type.getName()
                            + (command
                                    ? " is both a command and an event. Make a class for each."
                                    : " is neither a command nor an event. Implement Command or Event, extend BaseCommand or BaseEvent, or use a MessageBus."));
        } else if (command) {
            commands.add(type.asSubclass(Command.class));
        } else {
            events.add(type.asSubclass(Event.class));
        }
    }

    /** An access check that goes by class, marker interface or annotation would let a wrapped command through. */
    private void warnOfWrappers() {
        List<String> wrapped = commands.stream()
                .filter(type -> !BaseCommand.class.isAssignableFrom(type))
                .map(Class::getSimpleName)
                .toList();
        if (interceptsWrappers && !wrapped.isEmpty()) {
            LoggerFactory.getLogger(Bus.class)
                    .warn(
                            "An interceptor that takes BaseCommand gets {} inside a wrapper, so instanceof and getClass() do not"
                                    + " show what was sent. Add it with interceptCommands(Command.class, ...) instead.",
                            wrapped);
        }
    }

    private void checkStoreHoldsSubjects() {
        for (Class<?> type : commands) {
            if (OnSubjects.class.isAssignableFrom(type) && !store.holdsSeveralSubjects()) {
                throw new IllegalStateException(
                        type.getName() + " implements OnSubjects, and the store "
                                + store.getClass().getName()
                                + " cannot hold several subjects. Implement Store.holdsSeveralSubjects(), or extend BaseCommand and override subject().");
            }
        }
    }

    private static int notNegative(String name, int value) {
        if (value < 0) {
            throw new IllegalArgumentException(name + " is " + value + ", but must be 0 or more.");
        }
        return value;
    }

    private static Duration within(String name, Duration value, Duration least) {
        if (value.compareTo(least) < 0 || value.toDays() > 365) {
            throw new IllegalArgumentException(
                    name + " is " + value + ", but must be from " + least.toMillis() + " ms to 365 days.");
        }
        return value;
    }
}
