package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.Widgets.WidgetCreatedEvent;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RegistryTest {
    private final Store store = new InMemoryStore();

    @Test
    void anUnknownNameListsTheNearest() {
        try (Bus bus = Widgets.builder(store).register(Widgets.ActCommand.class).build()) {
            assertThatThrownBy(() -> bus.sendCommand("widget_crate", Map.of()))
                    .isInstanceOf(UnknownTypeException.class)
                    .hasMessage("No command is named \"widget_crate\". Did you mean \"widget_create\"?"
                            + " Register commands with Bus.builder(...).register(...).");
            assertThatThrownBy(() -> bus.sendCommand(Widgets.ActCommand.class.getName(), Map.of()))
                    .isInstanceOf(UnknownTypeException.class);
            assertThatThrownBy(() -> bus.sendEvent(new HTTPCall2MadeEvent()))
                    .hasMessageContaining("HTTPCall2MadeEvent is not registered");
        }
    }

    @Test
    void aNameComesFromTheClassOrItsAnnotation() {
        try (Bus bus = Bus.builder(store)
                .register(HTTPCall2MadeEvent.class, LateCommand.class)
                .steppedByHand()
                .build()) {
            assertThat(bus.nameOf(HTTPCall2MadeEvent.class)).isEqualTo("http_call2_made");
            assertThat(bus.commandClass("widget_create")).contains(LateCommand.class);
            assertThat(bus.nameOf(LateCommand.class)).isEqualTo("gadget.make");
        }
    }

    @Test
    void mistakesInTheSetupFailAtBuild() {
        Map.<UnaryOperator<BusBuilder>, String>of(
                        builder -> builder.register(LateCommand.class), "are named \"widget_create\"",
                        builder -> builder.register(String.class), "neither a command nor an event",
                        builder -> builder.register(ThirdEvent.class), "needs upcasters from the versions [1, 2]",
                        builder -> builder.upcast(WidgetCreatedEvent.class, 1, data -> data), "but has them from [1]",
                        builder -> builder.register(CarelessCommand.class), "apiToken",
                        builder -> builder.delay(LoginCommand.class), "encryptionKey(...)",
                        builder -> builder.encryptionKey(new byte[5]), "16, 24 or 32",
                        builder -> builder.lease(Duration.ZERO), "lease is PT0S")
                .forEach((mistake, message) -> assertThatThrownBy(
                                () -> mistake.apply(Widgets.builder(store)).build())
                        .hasMessageContaining(message));
    }

    @Test
    void oldEventsAreUpcastOnEveryReadPathAndNeverRewritten() {
        try (Bus old = Widgets.builder(store).register(SubjectCommand.class).build()) {
            old.sendCommand(new SubjectCommand(), SendOptions.defaults().withId("c"));
        }
        List<Object> read = new ArrayList<>();
        try (Bus bus = third().register(SubjectCommand.class).build()) {
            bus.subscribe("typed", event -> read.add(((ThirdEvent) event).labels));
            bus.subscribeToRecords(
                    "data",
                    SubscriptionOptions.defaults().withTypes("third"),
                    event -> read.add(event.data().get("labels")));
            bus.step();
            EventRecord stored = bus.audit().eventsAfter(0, 1).get(0);

            Stream.of(
                            bus.audit().read(stored),
                            bus.audit().history("s").toList().get(0),
                            bus.sendCommand(
                                            new SubjectCommand(),
                                            SendOptions.defaults().withId("c"))
                                    .events()
                                    .get(0))
                    .forEach(event -> read.add(((ThirdEvent) event).labels));

            assertThat(read).hasSize(5).containsOnly(List.of("Sprocket"));
            assertThat(stored.data()).isEqualTo(Map.of("name", "Sprocket"));
            assertThat(bus.audit().verify().ok()).isTrue();
        }
    }

    @Test
    void aQueuedCommandOfAnOldSchemaIsUpcastAndANewerOneIsLeftAlone() {
        SendOptions queued = SendOptions.defaults().withRunAt(Instant.EPOCH);
        try (Bus old = Widgets.builder(store).build();
                Bus newer = Bus.builder(store)
                        .register(WidgetCreatedEvent.class)
                        .upcast(SecondCommand.class, 1, data -> Map.of("title", data.get("name")))
                        .steppedByHand()
                        .build()) {
            newer.sendCommand("widget_create", Map.of("title", "new"), queued);
            old.step();
            assertThat(old.queue().size()).isOne();
            old.sendCommand("widget_create", Map.of("name", "old"), queued);

            newer.step();

            assertThat(newer.audit().eventsAfter(0, 9))
                    .extracting(event -> event.data().get("name"))
                    .containsExactlyInAnyOrder("new", "old");
        }
    }

    @Test
    void aStoredTypeWithNoClassShowsAsDataAndTypedReadersNameIt() {
        try (Bus writer = third().build();
                Bus reader = Bus.builder(store).steppedByHand().build()) {
            writer.sendEvent(new ThirdEvent());

            EventRecord stored = reader.audit().eventsAfter(0, 1).get(0);

            assertThat(stored.schemaVersion()).isEqualTo(3);
            assertThatThrownBy(() -> reader.audit().read(stored)).hasMessageContaining("No event is named \"third\"");
        }
    }

    private BusBuilder third() {
        return Bus.builder(store)
                .steppedByHand()
                .upcast(ThirdEvent.class, 2, data -> Map.of("labels", List.of(data.get("label")), "lost", 1))
                .upcast(ThirdEvent.class, 1, data -> {
                    data.put("label", data.remove("name"));
                    return data;
                });
    }

    static class HTTPCall2MadeEvent extends BaseEvent {}

    @MessageType(formerNames = "widget_created", schemaVersion = 3, name = "third")
    static class ThirdEvent extends BaseEvent {
        public List<String> labels = List.of();
        public String added = "default";
    }

    @MessageType(name = "gadget.make", formerNames = "widget_create")
    static class LateCommand extends Widgets.ActCommand {}

    @MessageType(name = "widget_create", schemaVersion = 2)
    static class SecondCommand extends BaseCommand {
        public String title;

        @Override
        public void perform(CommandContext context) {
            context.sendEvent(new WidgetCreatedEvent(title));
        }
    }

    static class CarelessCommand extends Widgets.ActCommand {
        public String apiToken;
    }

    static class LoginCommand extends Widgets.ActCommand {
        @Sensitive
        public String password;
    }

    static class SubjectCommand extends BaseCommand {
        @Override
        public String subject() {
            return "s";
        }

        @Override
        public void perform(CommandContext context) {
            context.sendEvent(new WidgetCreatedEvent("Sprocket"));
        }
    }
}
