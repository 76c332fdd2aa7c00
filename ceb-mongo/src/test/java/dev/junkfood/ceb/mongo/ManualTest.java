package dev.junkfood.ceb.mongo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.CommandHandler;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.MessageType;
import dev.junkfood.ceb.OnSubjects;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.Subscription;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.ExportFormat;
import dev.junkfood.ceb.audit.Listing;
import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.audit.Verification;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.binding.Default;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The examples in the manual's pages on the bus, the queue and the audit log. */
class ManualTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    private final MongoDatabase database = SERVER.newDatabase();
    private final Store store = MongoStore.open(database);
    private final Map<String, Integer> ordered = new ConcurrentHashMap<>();

    // snippet: bus-messages
    record WidgetStock(
            @NotBlank String name, @Default("1") @Min(1) int quantity) implements Command, OnSubjects {
        @Override
        public List<String> subjects() {
            return List.of("widget/" + name);
        }
    }

    sealed interface StockEvent extends Event {}

    record Stocked(int quantity) implements StockEvent {}

    record Sold() implements StockEvent {}
    // end snippet

    interface Warehouse {
        void order(String name, int quantity);
    }

    // snippet: bus-handler
    record StockHandler(Warehouse warehouse) implements CommandHandler<WidgetStock> {
        @Override
        public void perform(WidgetStock command, CommandContext context) {
            warehouse.order(command.name(), command.quantity());
            context.sendEvent(new Stocked(command.quantity()));
        }
    }
    // end snippet

    record WidgetSell(@NotBlank String name) implements Command, OnSubjects {
        @Override
        public List<String> subjects() {
            return List.of("widget/" + name);
        }
    }

    // snippet: bus-history
    record Stock(int quantity) {
        Stock apply(StockEvent event) {
            return new Stock(event instanceof Stocked stocked ? quantity + stocked.quantity() : quantity - 1);
        }
    }

    static class SellHandler implements CommandHandler<WidgetSell> {
        @Override
        public void perform(WidgetSell command, CommandContext context) {
            Stock stock = context.history().fold(StockEvent.class, new Stock(0), Stock::apply);
            if (stock.quantity() < 1) {
                throw new Refusal("OutOfStock", command.name() + " is sold out.");
            }
            context.sendEvent(new Sold());
        }
    }
    // end snippet

    // snippet: bus-schema
    @MessageType(formerNames = "stocked", schemaVersion = 2)
    record Delivered(int units) implements Event {}
    // end snippet

    // snippet: bus-classes
    public static class WidgetPaintCommand extends BaseCommand {
        @NotBlank
        public String name;

        public String color = "red";

        @Override
        public String subject() {
            return "widget/" + name;
        }

        @Override
        public void perform(CommandContext context) {
            context.sendEvent(new PaintedEvent(color));
        }
    }

    public static class PaintedEvent extends BaseEvent {
        public final String color;

        public PaintedEvent(String color) {
            this.color = color;
        }
    }
    // end snippet

    private BusBuilder builder() {
        Warehouse warehouse = ordered::put;
        // snippet: bus-builder
        BusBuilder builder = Bus.builder(store)
                .register(StockEvent.class)
                .handle(WidgetStock.class, new StockHandler(warehouse))
                .handle(WidgetSell.class, new SellHandler());
        // end snippet
        return builder;
    }

    private static String answer(Bus bus, Map<String, ?> params) {
        // snippet: bus-send
        Outcome outcome = bus.sendCommand("widget_sell", params, SendOptions.from("user:7"));

        return switch (outcome.status()) {
            case PERFORMED -> "Sold.";
            case QUEUED -> "On its way.";
            case REFUSED -> outcome.refusal().orElseThrow().message();
            case INVALID -> "Check " + outcome.violations().get(0).field();
        };
        // end snippet
    }

    @Test
    void aCommandDecidesFromHistory() {
        try (Bus bus = builder().build()) {
            bus.sendCommand("widget_stock", Map.of("name", "Sprocket"));

            assertThat(Stream.of("Sprocket", "Sprocket", "").map(name -> answer(bus, Map.of("name", name))))
                    .containsExactly("Sold.", "Sprocket is sold out.", "Check name");
            assertThat(ordered).containsEntry("Sprocket", 1);
        }
    }

    @Test
    void aClassSharesASubjectWithRecords() {
        try (Bus bus =
                builder().register(WidgetPaintCommand.class, PaintedEvent.class).build()) {
            bus.sendCommand(new WidgetStock("a", 2));
            bus.sendCommand("widget_paint", Map.of("name", "a"));
            bus.sendCommand(new WidgetSell("a"));

            assertThat(bus.audit().history("widget/a").stream()
                            .map(event -> event.record().data()))
                    .containsExactly(Map.of("quantity", 2L), Map.of("color", "red"), Map.of());
        }
    }

    @Test
    void anInterceptorCanRefuse() {
        BusBuilder builder = builder();
        // snippet: bus-interceptor
        builder.interceptCommands(
                Command.class,
                (command, options, next) -> options.origin().isPresent()
                        ? next.execute(command, options)
                        : Outcome.refused(command, "Anonymous", "Sign in first."));
        // end snippet

        try (Bus bus = builder.build()) {
            assertThat(bus.sendCommand("widget_stock", Map.of("name", "a")).status())
                    .isEqualTo(Outcome.Status.REFUSED);
        }
    }

    @Test
    void anUpcasterReadsOldEvents() {
        try (Bus old = builder().build()) {
            old.sendCommand("widget_stock", Map.of("name", "a", "quantity", 4));
        }
        BusBuilder builder = Bus.builder(store);
        // snippet: bus-upcast
        builder.upcast(Delivered.class, 1, data -> Map.of("units", data.get("quantity")));
        // end snippet

        try (Bus bus = builder.build()) {
            assertThat(bus.audit().history("widget/a").stream(Delivered.class)).containsExactly(new Delivered(4));
        }
    }

    @Test
    void commandsCanBeDelayed() {
        Instant nextWeek = Instant.now().plus(Duration.ofDays(7));
        BusBuilder builder = builder();
        // snippet: queue-delay
        Bus bus = builder.delay(WidgetStock.class)
                .retries(new RetryPolicy(5, Duration.ofSeconds(1), Duration.ofMinutes(1)))
                .build();

        Outcome soon = bus.sendCommand("widget_stock", Map.of("name", "Sprocket"));
        Outcome later = bus.sendCommand(
                new WidgetSell("Sprocket"), SendOptions.defaults().withRunAt(nextWeek));
        // end snippet

        try (bus) {
            assertThat(List.of(soon.status(), later.status())).containsOnly(Outcome.Status.QUEUED);
            await().until(() -> bus.audit().lastPosition() == 1);
            assertThat(bus.queue().waiting(0, 10)).extracting(CommandRecord::id).containsExactly(later.id());
        }
    }

    @Test
    void aSubscriptionKeepsAReadModel() {
        Map<String, Long> versions = new ConcurrentHashMap<>();
        try (Bus bus = builder().build()) {
            // snippet: queue-subscribe
            SubscriptionOptions options = SubscriptionOptions.defaults().inMemory();
            Subscription subscription = bus.subscribe("versions", StockEvent.class, options, (event, record) -> {
                versions.put(record.subject().orElseThrow(), record.version());
            });

            Outcome outcome = bus.sendCommand("widget_stock", Map.of("name", "Sprocket"));
            boolean shown = subscription.await(outcome, Duration.ofSeconds(30));
            // end snippet

            assertThat(shown).isTrue();
            assertThat(versions).containsEntry("widget/Sprocket", 1L);
        }
    }

    @Test
    void theLogCanBeQueriedVerifiedAndExported(@TempDir Path folder) throws IOException {
        byte[] key = new byte[32];
        BusBuilder builder = builder();
        // snippet: audit-keys
        builder.signingKeys(SigningKeys.of("2026", key));
        // end snippet
        try (Bus bus = builder.build()) {
            String earlierHead = bus.audit().head();
            answer(bus, Map.of("name", "Sprocket"));
            // snippet: audit-query
            AuditQuery refusals = AuditQuery.all()
                    .origin("user:7")
                    .status(CommandStatus.REFUSED)
                    .newestFirst();
            Listing<CommandRecord> first = bus.audit().commands(refusals);
            Listing<CommandRecord> second = bus.audit().commands(refusals.after(first.next()));
            // end snippet
            // snippet: audit-verify
            Verification result = bus.audit().verify(VerifyOptions.defaults().withEarlierHead(earlierHead));
            result.problems().forEach(problem -> System.err.println(problem.message()));
            String headToKeep = result.head();
            // end snippet
            Path file = folder.resolve("audit.jsonl");
            // snippet: audit-export
            try (OutputStream out = Files.newOutputStream(file)) {
                bus.audit().export(ExportFormat.JSONL, out);
            }
            // end snippet

            assertThat(List.of(first.items().size(), second.items().size())).containsExactly(1, 0);
            assertThat(result.ok()).isTrue();
            assertThat(Files.readString(file)).endsWith("{\"head\":\"" + headToKeep + "\"}\n");
        }
    }
}
