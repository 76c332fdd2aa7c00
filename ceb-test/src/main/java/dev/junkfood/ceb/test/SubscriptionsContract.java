package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.MessageType;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.Subscription;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.subscription.ParkedEvent;
import dev.junkfood.ceb.subscription.RetryLater;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import dev.junkfood.ceb.subscription.SubscriptionStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** Guarantee 7 for subscriptions. */
abstract class SubscriptionsContract extends TestNodes {
    private static final SubscriptionOptions SLOWLY = SubscriptionOptions.defaults()
            .withRetries(new RetryPolicy(2, Duration.ofMinutes(2), Duration.ofMinutes(4)));

    private final List<String> got = new CopyOnWriteArrayList<>();
    private final Set<String> failing = ConcurrentHashMap.newKeySet();

    SubscriptionsContract(Store store) {
        super(store);
    }

    private void handle(BaseEvent event) {
        String text = text(event.record());
        if (failing.contains(text)) {
            throw new IllegalStateException("broken " + text);
        }
        got.add(text);
    }

    private static void send(Bus bus, String... texts) {
        List.of(texts).forEach(text -> bus.sendCommand(work(text)));
        bus.step();
    }

    @Test
    void aSubscriptionGoesOnFromItsStoredPositionWhateverItsHandlerIsCalled() {
        Bus first = node();
        send(first, "a");
        first.subscribe("mail", this::handle);
        send(first, "b");
        first.close();
        Bus second = node();
        send(second, "c");

        Subscription resumed = second.subscribe("mail", event -> got.add("renamed " + text(event.record())));
        assertThat(resumed.status().lag()).isOne();
        second.step();

        assertThat(got).containsExactly("a", "b", "renamed c");
        assertThat(resumed.status().lag()).isZero();
    }

    @Test
    void aSubscriptionCanStartFromNowAndTakeSomeTypes() {
        Bus bus = node(builder -> builder.register(OtherEvent.class));
        send(bus, "old");
        Subscription subscription =
                bus.subscribe("some", SubscriptionOptions.defaults().fromNow().withTypes("noted"), this::handle);

        send(bus, "new");
        bus.sendEvent(new OtherEvent());

        assertThat(subscription.awaitCaughtUp(LONG_ENOUGH)).isTrue();
        assertThat(got).containsExactly("new");
        assertThat(subscription.status().position()).isEqualTo(3);
    }

    @Test
    void oneNodeRunsANameAndAnotherTakesOverWhenItFallsSilent() {
        Bus silent = node();
        Bus standby = node();
        silent.subscribe("mail", event -> got.add("silent " + text(event.record())));
        standby.subscribe("mail", this::handle);
        send(silent, "a");

        send(standby, "b");
        assertThat(got).containsExactly("silent a");
        advance(PAST_LEASE);
        standby.step();
        send(silent, "c");
        standby.step();

        assertThat(got).containsExactly("silent a", "b", "c");
    }

    @Test
    void aPausedHolderCannotMoveThePositionBack() {
        Bus paused = node();
        Bus other = node();
        Subscription subscription = other.subscribe("mail", this::handle);
        paused.subscribe("mail", event -> {
            advance(PAST_LEASE);
            send(other, "b");
        });

        send(paused, "a");

        assertThat(got).containsExactly("a", "b");
        assertThat(subscription.status().position()).isEqualTo(2);
    }

    @Test
    void aFailingHandlerBlocksItsOwnSubscriptionAlone() {
        Bus bus = node();
        List<String> neighbour = new ArrayList<>();
        bus.subscribe("first", event -> neighbour.add(text(event.record())));
        Subscription blocked = bus.subscribe("second", SLOWLY, this::handle);
        failing.add("b");

        send(bus, "a", "b", "c");
        for (int i = 0; i < 3; i++) {
            advance(Duration.ofMinutes(5));
            bus.step();
        }
        SubscriptionStatus status = blocked.status();
        failing.clear();
        bus.step();
        assertThat(got).containsExactly("a");
        advance(Duration.ofMinutes(5));
        bus.step();

        assertThat(List.of(status.position(), status.lag(), (long) status.attempts()))
                .containsExactly(1L, 2L, 4L);
        assertThat(status.error()).isEqualTo(new Reason("IllegalStateException", "broken b"));
        assertThat(got).containsExactly("a", "b", "c");
        assertThat(neighbour).containsExactly("a", "b", "c");
    }

    @Test
    void aHandlerCanAskForALongerWait() {
        Bus bus = node();
        bus.subscribe("mail", event -> {
            got.add("tried");
            throw new RetryLater("Slow down.", Duration.ofHours(1));
        });

        send(bus, "a");
        advance(Duration.ofMinutes(55));
        bus.step();
        assertThat(got).hasSize(1);
        advance(Duration.ofMinutes(6));
        bus.step();

        assertThat(got).hasSize(2);
    }

    @Test
    void aParkedEventOfAnOldVersionIsUpcastWhenItIsRetried() {
        Bus old = node();
        old.subscribe("mail", SLOWLY.parkingFailures(), this::handle);
        failing.add("a");
        send(old, "a", "b");
        advance(Duration.ofMinutes(3));
        old.step();
        ParkedEvent parked = old.subscriptions().list().get(0).parked().get(0);
        old.close();
        Bus upgraded = start(Bus.builder(connection().store())
                .steppedByHand()
                .upcast(RemarkedEvent.class, 1, data -> Map.of("remark", data.get("text") + "!")));
        Subscription subscription = upgraded.subscribe("mail", event -> got.add(((RemarkedEvent) event).remark));

        assertThat(upgraded.subscriptions().retryParked("mail", parked.eventId(), "operator"))
                .isTrue();
        upgraded.step();

        assertThat(parked.attempts()).isEqualTo(2);
        assertThat(got).containsExactly("b", "a!");
        assertThat(subscription.status().parked()).isEmpty();
        assertThat(upgraded.audit().events(AuditQuery.all().type("remarked")).items())
                .extracting(TestNodes::text)
                .containsExactly("a", "b");
    }

    @Test
    void aParkedEventWithNoClassCanBeListedAndDiscarded() {
        node(builder -> builder.register(OtherEvent.class)).sendEvent(new OtherEvent(), withId("e"));
        Bus bus = node();
        RetryPolicy once = new RetryPolicy(1, Duration.ZERO, Duration.ZERO);
        Subscription subscription = bus.subscribe(
                "mail", SubscriptionOptions.defaults().withRetries(once).parkingFailures(), this::handle);
        send(bus, "a");

        assertThat(subscription.status().parked().get(0).error().message()).contains("\"other\"");
        assertThat(bus.subscriptions().discardParked("mail", "e", "operator")).isTrue();

        assertThat(subscription.status().parked()).isEmpty();
        assertThat(got).containsExactly("a");
        assertThat(bus.audit().commands(AuditQuery.all().origin("operator")).items())
                .extracting(CommandRecord::type)
                .containsExactly("ceb.parked_event_discard");
    }

    @Test
    void aResetFromAnyNodeRebuildsFromTheStartEvenInTheMiddleOfABatch() {
        Bus holder = node();
        Subscription elsewhere = node().subscribe("model", this::handle);
        AtomicBoolean reset = new AtomicBoolean();
        holder.subscribe("model", SubscriptionOptions.defaults().withResetAction(got::clear), event -> {
            handle(event);
            if (got.size() == 2 && !reset.getAndSet(true)) {
                elsewhere.reset();
                got.add("stale");
            }
        });

        send(holder, "a", "b", "c");

        assertThat(reset).isTrue();
        assertThat(got).containsExactly("a", "b", "c");
    }

    @Test
    void aCallerCanWaitForItsOutcomeOnWhicheverNodeRunsTheSubscription() {
        List<Bus> nodes = List.of(liveNode(builder -> builder), liveNode(builder -> builder));
        List<Subscription> subscriptions =
                nodes.stream().map(bus -> bus.subscribe("model", this::handle)).toList();

        for (int i = 0; i < 2; i++) {
            Outcome outcome = nodes.get(i).sendCommand(work("t" + i));
            assertThat(subscriptions.get(i).await(outcome, LONG_ENOUGH)).isTrue();
            assertThat(got).hasSize(i + 1);
        }
    }

    @Test
    void aListenerHearsEveryNodesNewEventsAndStoresNothing() {
        Bus bus = node();
        send(bus, "old");
        Runnable stop = bus.listen(this::handle);
        failing.add("bad");

        send(node(), "bad", "new");
        bus.step();
        stop.run();
        send(bus, "unheard");

        assertThat(got).containsExactly("new");
        assertThat(bus.subscriptions().list()).isEmpty();
    }

    static final class OtherEvent extends BaseEvent {}

    @MessageType(formerNames = "noted", schemaVersion = 2)
    static final class RemarkedEvent extends BaseEvent {
        public String remark = "";
    }
}
