package dev.junkfood.ceb.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.CommandHandler;
import dev.junkfood.ceb.CommandObserver;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.Interceptor;
import dev.junkfood.ceb.MessageType;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Store;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.annotation.Order;
import org.springframework.scheduling.annotation.Async;

class DiscoveryTest {
    private final Store store = new InMemoryStore();

    static class Interceptors {
        final List<String> seen = new ArrayList<>();

        @Bean
        @Order(2)
        Interceptor<Jobs.Job, Outcome> ofJobs() {
            return (job, options, next) -> {
                seen.add("job " + job.name());
                return next.execute(job, options);
            };
        }

        @Bean
        @Order(1)
        Interceptor<BaseCommand, Outcome> ofAll() {
            return (command, options, next) -> {
                seen.add("any");
                return next.execute(command, options);
            };
        }

        @Bean
        Interceptor<BaseEvent, BaseEvent> ofEvents() {
            return (event, options, next) -> {
                seen.add("event");
                return next.execute(event, options);
            };
        }

        @Bean
        CommandObserver observer() {
            return (type, outcome, took) -> seen.add(type + " " + outcome);
        }
    }

    @Test
    void interceptorsAndObserversAreFoundInTheirOrder() {
        try (ConfigurableApplicationContext app =
                app(Jobs.class, Interceptors.class).run()) {
            Jobs.send(app);

            assertThat(app.getBean(Interceptors.class).seen)
                    .containsExactly("any", "job one", "event", "job performed");
        }
    }

    static class NextVersion {
        @MessageType(name = "done", schemaVersion = 2)
        record Finished(String title) implements Event {}

        final List<Object> seen = new CopyOnWriteArrayList<>();

        @Bean
        Upcaster renamed() {
            return new Upcaster(Finished.class, 1, data -> Map.of("title", data.get("name")));
        }

        @Subscribe(value = "typed", onReset = "clear")
        void typed(Finished event) {
            seen.add(event);
        }

        @Subscribe("records")
        void records(EventRecord record) {
            seen.add(record.data());
        }

        @Subscribe(value = "new", fromNow = true)
        void onlyNew(BaseEvent event) {
            seen.add("too old");
        }

        @Subscribe(value = "failing", parkAfter = 1)
        void failing(Event event) throws IOException {
            throw new IOException("No disk.");
        }

        void clear() {
            seen.clear();
        }
    }

    @Test
    void upcastersAndSubscriptionMethodsAreFoundWithTheirOptions() {
        try (ConfigurableApplicationContext old = app(Jobs.class).run()) {
            Jobs.send(old);
        }

        try (ConfigurableApplicationContext app = app(NextVersion.class).run("--ceb.stepped-by-hand=true")) {
            Bus bus = app.getBean(Bus.class);
            List<Object> seen = app.getBean(NextVersion.class).seen;
            bus.step();

            assertThat(seen).containsExactlyInAnyOrder(new NextVersion.Finished("one"), Map.of("title", "one"));
            assertThat(bus.health().subscriptions())
                    .filteredOn(status -> !status.parked().isEmpty())
                    .singleElement()
                    .satisfies(status -> assertThat(status.name()).isEqualTo("failing"));

            bus.subscriptions().reset("typed", "test");
            bus.step();

            assertThat(seen).containsExactly(new NextVersion.Finished("one"));
        }
    }

    static class Vague {
        @Bean
        CommandHandler<?> vague() {
            return (command, context) -> {};
        }
    }

    static class SecondHandler {
        @Bean
        CommandHandler<Jobs.Job> second() {
            return (command, context) -> {};
        }
    }

    static class OfText {
        @Bean
        Interceptor<String, String> ofText() {
            return (text, options, next) -> text;
        }
    }

    static class WrongParameter {
        @Subscribe("a")
        void on(String text) {}
    }

    static class Later {
        @Async
        @Subscribe("a")
        void on(Event event) {}
    }

    static class NoReset {
        @Subscribe(value = "a", onReset = "gone")
        void on(Event event) {}
    }

    static class UnknownName {
        @Subscribe(value = "a", types = "gone")
        void on(Event event) {}
    }

    static class SameName {
        @Subscribe("a")
        void one(Event event) {}

        @Subscribe("a")
        void other(Event event) {}
    }

    @Test
    void aBeanThatTheBusCannotUseStopsStartUp() {
        Map.of(
                        Vague.class,
                        "\"vague\" is a CommandHandler that does not say which command",
                        SecondHandler.class,
                        "has 2 handlers",
                        OfText.class,
                        "\"ofText\" is an Interceptor of java.lang.String",
                        WrongParameter.class,
                        "WrongParameter.on has parameters that the bus cannot fill",
                        Later.class,
                        "Later.on returns a value or is @Async",
                        NoReset.class,
                        "has onReset = \"gone\"",
                        UnknownName.class,
                        "UnknownName.on cannot start",
                        SameName.class,
                        "share a name")
                .forEach((bean, message) ->
                        assertThat(Apps.refusal(app(Jobs.class, bean))).contains(message));
    }

    @Test
    void aCommandInAListedPackageNeedsAHandler() {
        assertThat(Apps.refusal(app(Jobs.class), "--ceb.packages=example.bank"))
                .contains("example.bank.Bank$", "has no handler", "CommandHandler bean");
    }

    private SpringApplicationBuilder app(Class<?>... beans) {
        return Apps.plain(beans)
                .initializers((GenericApplicationContext context) -> context.registerBean(Store.class, () -> store));
    }
}
