package dev.junkfood.ceb.test;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.ExportFormat;
import dev.junkfood.ceb.health.Finding;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Store;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;

/** What the contract's tests share: nodes on one store, a command that follows a script, and a clock to move. */
abstract class TestNodes {
    static final Duration LONG_ENOUGH = Duration.ofSeconds(60);
    static final Duration LEASE = Duration.ofMinutes(5);
    static final Duration PAST_LEASE = LEASE.plusMinutes(1);
    static final RetryPolicy ONCE = new RetryPolicy(1, Duration.ZERO, Duration.ZERO);

    final Store store;
    final List<String> performed = Collections.synchronizedList(new ArrayList<>());
    volatile Script script = (command, context) -> context.sendEvent(new NotedEvent(command.text));
    private final List<Bus> buses = new CopyOnWriteArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final AtomicReference<Duration> clockShift = new AtomicReference<>(Duration.ZERO);

    TestNodes(Store store) {
        this.store = store;
    }

    @AfterEach
    void stopNodes() {
        threads.shutdownNow();
        buses.forEach(Bus::close);
    }

    InterceptedStore connection() {
        return new InterceptedStore(store, clockShift::get);
    }

    void advance(Duration time) {
        clockShift.updateAndGet(shift -> shift.plus(time));
    }

    /** A node whose background work happens only when the test steps it. */
    Bus node() {
        return node(connection(), UnaryOperator.identity());
    }

    Bus node(InterceptedStore connection) {
        return node(connection, UnaryOperator.identity());
    }

    Bus node(UnaryOperator<BusBuilder> setup) {
        return node(connection(), setup);
    }

    Bus node(InterceptedStore connection, UnaryOperator<BusBuilder> setup) {
        return start(setup.apply(builder(connection).steppedByHand()));
    }

    /** A node with its own threads. */
    Bus liveNode(UnaryOperator<BusBuilder> setup) {
        return start(setup.apply(builder(connection())));
    }

    Bus start(BusBuilder builder) {
        Bus bus = builder.build();
        buses.add(bus);
        return bus;
    }

    private BusBuilder builder(InterceptedStore connection) {
        return Bus.builder(connection.store())
                .register(WorkCommand.class, NotedEvent.class)
                .service(TestNodes.class, this)
                .lease(LEASE)
                .subjectWait(LONG_ENOUGH)
                .closeWait(Duration.ofSeconds(5));
    }

    <T> Future<T> elsewhere(Callable<T> task) {
        return threads.submit(task);
    }

    /** Runs a task on another thread, as another request would, and waits for it. */
    <T> T aside(Callable<T> task) {
        return result(elsewhere(task));
    }

    void inParallel(int count, IntConsumer task) {
        IntStream.range(0, count)
                .mapToObj(i -> threads.submit(() -> task.accept(i)))
                .toList()
                .forEach(TestNodes::result);
    }

    static <T> T result(Future<T> future) {
        try {
            return future.get(LONG_ENOUGH.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (InterruptedException | TimeoutException e) {
            throw new AssertionError("The other thread did not finish.", e);
        }
    }

    static WorkCommand work(String text) {
        return workOn(null, text);
    }

    static WorkCommand workOn(@Nullable String subject, String text) {
        WorkCommand command = new WorkCommand();
        command.on = subject;
        command.text = text;
        return command;
    }

    static SendOptions withId(String id) {
        return SendOptions.defaults().withId(id);
    }

    static List<EventRecord> events(Bus bus) {
        return bus.audit().eventsAfter(0, AuditQuery.MAX_LIMIT);
    }

    static List<String> texts(Bus bus) {
        return events(bus).stream().map(TestNodes::text).toList();
    }

    static String text(MessageRecord record) {
        return String.valueOf(record.data().get("text"));
    }

    static List<CommandRecord> commands(Bus bus) {
        return bus.audit()
                .commands(AuditQuery.all().limit(AuditQuery.MAX_LIMIT))
                .items();
    }

    static CommandRecord command(Bus bus, String id) {
        return bus.audit().command(id).orElseThrow().command();
    }

    static byte[] export(Bus bus) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        bus.audit().export(ExportFormat.JSONL, out);
        return out.toByteArray();
    }

    static List<Long> oneTo(long last) {
        return LongStream.rangeClosed(1, last).boxed().toList();
    }

    static List<Finding.Kind> findings(Bus bus) {
        return bus.health().findings().stream().map(Finding::kind).toList();
    }

    static List<String> operatorRecords(Bus bus) {
        return commands(bus).stream()
                .filter(command -> command.type().startsWith("ceb."))
                .map(command -> command.type() + " " + command.status() + " "
                        + command.origin().orElse(""))
                .toList();
    }

    static SendOptions queued(String id) {
        return withId(id).withRunAt(Instant.EPOCH);
    }

    List<Object> pageFormats() {
        return store.ledger().pagesFrom(1, 1000).stream()
                .map(page -> requireNonNull(page.get("format")))
                .toList();
    }

    /** The log verifies, has no gaps, and nothing finished is left behind. */
    void assertWhole(Bus bus) {
        assertThat(bus.audit().verify().problems()).isEmpty();
        assertThat(events(bus).stream().map(EventRecord::position))
                .isEqualTo(oneTo(bus.audit().lastPosition()));
        assertThat(store.pending().count(PendingRow.State.FINISHED)).isZero();
    }

    interface Script {
        void run(WorkCommand command, CommandContext context) throws Exception;
    }

    static final class WorkCommand extends BaseCommand {
        public @Nullable String on;
        public String text = "";

        @Override
        public @Nullable String subject() {
            return on;
        }

        @Override
        public void perform(CommandContext context) throws Exception {
            TestNodes nodes = context.service(TestNodes.class);
            nodes.performed.add(text);
            nodes.script.run(this, context);
        }
    }

    static final class NotedEvent extends BaseEvent {
        public final String text;

        NotedEvent(String text) {
            this.text = text;
        }
    }
}
