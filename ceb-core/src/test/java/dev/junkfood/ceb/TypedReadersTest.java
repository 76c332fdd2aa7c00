package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.Accounts.AccountEvent;
import dev.junkfood.ceb.Accounts.Credited;
import dev.junkfood.ceb.Accounts.Debited;
import dev.junkfood.ceb.Accounts.Deposit;
import dev.junkfood.ceb.Accounts.NoteCommand;
import dev.junkfood.ceb.Accounts.NotedEvent;
import dev.junkfood.ceb.Accounts.Withdraw;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.io.TempDir;

class TypedReadersTest {
    private final Store store = new InMemoryStore();
    private final List<Object> seen = new ArrayList<>();

    private static void sendOneOfEach(Bus bus) {
        bus.sendCommand(new Deposit("a", 7));
        bus.sendCommand(new NoteCommand());
        bus.sendCommand(new Withdraw("a", 2));
    }

    @Test
    void aTypedFoldAndStreamSkipOtherKnownEvents() {
        try (Bus bus = Accounts.builder(store).build()) {
            sendOneOfEach(bus);
            History history = bus.audit().history("account/a");

            assertThat(history.fold(AccountEvent.class, 0L, Accounts::apply)).isEqualTo(5);
            assertThat(history.stream(AccountEvent.class)).containsExactly(new Credited(7), new Debited(2));
            assertThat(history.stream(NotedEvent.class)
                            .map(event -> event.record().version()))
                    .containsExactly(2L);
        }
    }

    @Test
    void aTypedFoldAppliesOnlyNewEventsAndIsCachedForEachType() {
        AtomicInteger applied = new AtomicInteger();
        BiFunction<Integer, Event, Integer> count = (sum, event) -> {
            applied.incrementAndGet();
            return sum + 1;
        };
        try (Bus bus = Accounts.builder(store).build()) {
            for (int round = 1; round <= 3; round++) {
                sendOneOfEach(bus);
                applied.set(0);
                History history = bus.audit().history("account/a");

                assertThat(history.fold(AccountEvent.class, 0, count)).isEqualTo(2 * round);
                assertThat(history.fold(Credited.class, 0, count)).isEqualTo(round);
                assertThat(history.fold(0, count)).isEqualTo(3 * round);
                assertThat(applied).hasValue(2 + 1 + 3);
            }
        }
    }

    @Test
    void aTypedSubscriptionAndListenerGetEachEventOfTheTypeWithItsRecord() {
        List<Event> heard = new ArrayList<>();
        try (Bus bus = Accounts.builder(store).build()) {
            Subscription subscription = bus.subscribe(
                    "balances", AccountEvent.class, (event, record) -> seen.add(List.of(event, record.position())));
            bus.listen(Debited.class, (event, record) -> heard.add(event));
            sendOneOfEach(bus);
            bus.step();

            assertThat(seen).containsExactly(List.of(new Credited(7), 1L), List.of(new Debited(2), 3L));
            assertThat(heard).containsExactly(new Debited(2));
            assertThat(subscription.status().position()).isEqualTo(3);
        }
    }

    @Test
    void anEventWhoseClassIsGoneIsAnErrorUnlessTheSubscriptionNamesItsTypes() {
        try (Bus old = Accounts.builder(store).build()) {
            sendOneOfEach(old);
        }
        try (Bus bus =
                Bus.builder(store).steppedByHand().register(AccountEvent.class).build()) {
            Subscription all = bus.subscribe("all", AccountEvent.class, (event, record) -> {});
            SubscriptionOptions named = SubscriptionOptions.defaults().withTypes("credited", "debited");
            bus.subscribe("named", AccountEvent.class, named, (event, record) -> seen.add(event));
            bus.step();

            assertThatThrownBy(() -> bus.audit().history("account/a").fold(AccountEvent.class, 0L, Accounts::apply))
                    .isInstanceOf(UnknownTypeException.class)
                    .hasMessageContaining("\"noted\"");
            assertThat(all.status().position()).isEqualTo(1);
            assertThat(all.status().toString()).contains("\"noted\"");
            assertThat(seen).containsExactly(new Credited(7), new Debited(2));
        }
    }

    record Unregistered() implements Event {}

    @Test
    void aSubscriptionThatCouldNeverGetWhatItAsksForIsRefused() {
        SubscriptionOptions notes = SubscriptionOptions.defaults().withTypes("noted");
        try (Bus bus = Accounts.builder(store).build()) {
            assertThatThrownBy(() -> bus.subscribe("a", Unregistered.class, (event, record) -> {}))
                    .isInstanceOf(UnknownTypeException.class)
                    .hasMessageContainingAll("Unregistered", "register(...)");
            assertThatThrownBy(() -> bus.subscribe("a", AccountEvent.class, notes, (event, record) -> {}))
                    .hasMessageContainingAll("\"noted\"", "AccountEvent", "withTypes");
        }
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void theCompilerChecksASwitchInAFoldAndInASubscription(@TempDir Path folder) throws IOException {
        String source = Programs.source("Balances");

        assertThat(Programs.compile("Balances", source, Programs.thisCode(), folder))
                .isEmpty();
        assertThat(Programs.compile("Balances", source.replaceAll(".*case Debited.*", ""), Programs.thisCode(), folder))
                .contains("switch expression does not cover", "switch statement does not cover");
    }
}
