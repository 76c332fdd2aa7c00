package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.MessageType;
import dev.junkfood.ceb.health.Finding;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Guarantee 11: two versions of an application side by side, going forward and rolling back. */
abstract class DeploysContract extends TestNodes {
    private final List<String> delivered = new CopyOnWriteArrayList<>();

    DeploysContract(Store store) {
        super(store);
    }

    @Test
    void anOldNodeLeavesARenamedEventToTheNewOne() {
        assumeTrue(store.metadata().isPresent(), "The store keeps no catalog of event types.");
        Bus old = version(StockChanged.class);
        subscribe(old, "old", "stock_changed");
        old.sendEvent(new StockChanged());
        old.step();
        Bus renamed = version(StockMoved.class);
        renamed.sendEvent(new StockMoved());
        renamed.sendEvent(new StockMoved());

        old.step();

        assertThat(findings(old)).containsExactly(Finding.Kind.SUBSCRIPTION_WAITING);
        subscribe(renamed, "new", "stock_moved");
        renamed.step();
        assertThat(delivered).containsExactly("old 1", "new 2", "new 3");
        assertThat(findings(renamed)).isEmpty();
    }

    @Test
    void anEventThatOnlyTheNewFilterWantsIsNotSkippedByTheOldNode() {
        Bus old = version(StockChanged.class);
        subscribe(old, "old", "stock_changed");
        old.step();
        Bus wider = version(StockChanged.class);
        subscribe(wider, "new", "stock_changed", "noted");
        old.sendEvent(new NotedEvent("wanted"));
        old.sendEvent(new StockChanged());

        old.step();
        wider.step();

        assertThat(delivered).containsExactly("new 1", "new 2");
    }

    @Test
    void anEventThatOnlyTheOldFilterWantsIsNotSkippedWhileTheOldNodeRuns() {
        Bus old = version(StockChanged.class);
        subscribe(old, "old", "stock_changed", "noted");
        Bus narrower = version(StockChanged.class);
        subscribe(narrower, "new", "stock_changed");
        old.sendEvent(new NotedEvent("wanted"));

        narrower.step();
        old.step();

        assertThat(delivered).containsExactly("old 1");
    }

    @Test
    void anEventOfANewerSchemaIsNotParkedByANodeThatCannotReadIt() {
        Bus old = version(StockChanged.class);
        old.subscribe(
                "view",
                SubscriptionOptions.defaults().parkingFailures().withRetries(ONCE),
                event -> delivered.add("old"));
        Bus raised =
                node(builder -> builder.register(StockChangedTwo.class).upcast(StockChangedTwo.class, 1, data -> data));
        raised.sendEvent(new StockChangedTwo());

        old.step();
        subscribe(raised, "new");
        raised.step();

        assertThat(delivered).containsExactly("new 1");
        assertThat(raised.subscriptions().list().get(0).parked()).isEmpty();
    }

    @Test
    void afterARollbackAnOperatorCanLetASubscriptionGoPastTheNewVersionsEvents() {
        assumeTrue(store.metadata().isPresent(), "The store keeps no catalog of event types.");
        Bus old = version(StockChanged.class);
        subscribe(old, "old", "stock_changed");
        version(StockMoved.class).sendEvent(new StockMoved());
        old.sendEvent(new StockChanged());
        old.step();
        assertThat(delivered).isEmpty();

        assertThat(old.subscriptions().resume("view", "operator")).isTrue();
        old.step();

        assertThat(delivered).containsExactly("old 2");
        assertThat(operatorRecords(old)).containsExactly("ceb.subscription_resume performed operator");
    }

    @Test
    void afterARollbackCommandsOfANewerSchemaDoNotStarveTheNodesOwn() {
        Bus newer = node(builder -> builder.register(CountTwo.class).upcast(CountTwo.class, 1, data -> data));
        inParallel(
                8,
                thread -> IntStream.range(0, 17)
                        .forEach(i -> newer.sendCommand(new CountTwo(), queued(thread + "-" + i))));
        advance(Duration.ofSeconds(1));
        Bus old = version(Count.class);
        old.sendCommand(new Count(), queued("own"));

        old.step();

        assertThat(command(old, "own").status()).isEqualTo(CommandStatus.PERFORMED);
        assertThat(old.queue().size()).isEqualTo(136);
        assertThat(findings(old)).containsOnly(Finding.Kind.COMMAND_OVERDUE);
    }

    @Test
    void aQueuedCommandWhoseClassIsGoneIsNamedAndCanBeDiscarded() {
        version(Count.class).sendCommand(new Count(), queued("gone"));
        advance(Duration.ofSeconds(1));
        Bus bus = node();
        bus.sendCommand(workOn("counter", "behind"), queued("behind"));
        bus.step();

        assertThat(performed).isEmpty();
        assertThat(bus.health().findings()).singleElement().satisfies(finding -> {
            assertThat(finding.item()).isEqualTo("gone");
            assertThat(finding.problem()).contains("count", "counter");
            assertThat(finding.age()).isPositive();
        });
        assertThat(bus.queue().discard("gone", "operator")).isTrue();
        bus.step();
        assertThat(performed).containsExactly("behind");
        assertThat(findings(bus)).isEmpty();
    }

    @Test
    void aQueuedCommandWhoseHistoryIsTooNewKeepsItsAttemptsForANewerNode() {
        assumeTrue(store.metadata().isPresent(), "The store keeps no catalog of event types.");
        Bus old = node(builder -> builder.retries(ONCE));
        Bus newer = version(StockChanged.class);
        script = (command, context) -> {
            context.history().toList();
            context.sendEvent(command.text.equals("first") ? new StockChanged() : new NotedEvent(command.text));
        };
        newer.sendCommand(workOn("s", "first"));
        old.sendCommand(workOn("s", "second"), queued("q"));

        old.step();
        assertThat(command(old, "q").status()).isEqualTo(CommandStatus.QUEUED);
        newer.step();

        assertThat(command(old, "q").status()).isEqualTo(CommandStatus.PERFORMED);
    }

    @Test
    void aSubscriptionInMemoryFollowsTheLogFromTheStartOnEveryNode() {
        node().sendCommand(work("before"));

        for (String name : List.of("one", "two")) {
            Bus bus = node();
            bus.subscribe("view", SubscriptionOptions.defaults().inMemory(), event -> delivered.add(name));
            bus.step();
        }

        assertThat(delivered).containsExactly("one", "two");
        assertThat(store.subscriptions().all()).isEmpty();
    }

    private Bus version(Class<?> type) {
        return node(builder -> builder.register(type));
    }

    private void subscribe(Bus bus, String version, String... types) {
        bus.subscribe(
                "view",
                SubscriptionOptions.defaults().withTypes(types),
                event -> delivered.add(version + " " + event.record().position()));
    }

    @MessageType(name = "stock_changed")
    static final class StockChanged extends BaseEvent {}

    @MessageType(name = "stock_changed", schemaVersion = 2)
    static final class StockChangedTwo extends BaseEvent {}

    @MessageType(name = "stock_moved", formerNames = "stock_changed")
    static final class StockMoved extends BaseEvent {}

    @MessageType(name = "count")
    static final class Count extends BaseCommand {
        @Override
        public String subject() {
            return "counter";
        }

        @Override
        public void perform(CommandContext context) {}
    }

    @MessageType(name = "count", schemaVersion = 2)
    static final class CountTwo extends BaseCommand {
        @Override
        public void perform(CommandContext context) {}
    }
}
