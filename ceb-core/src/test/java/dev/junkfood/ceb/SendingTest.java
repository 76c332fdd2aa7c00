package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.Widgets.ActCommand;
import dev.junkfood.ceb.Widgets.WidgetCreatedEvent;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

class SendingTest {
    private static final Map<String, ?> SPROCKET = Map.of("name", "Sprocket");

    private final Store store = new InMemoryStore();

    @Test
    void recordsHaveTheOneShape() {
        Clock clock = Clock.fixed(Instant.parse("2026-12-21T05:47:52.1239Z"), ZoneOffset.UTC);
        try (Bus bus = Widgets.builder(store).clock(clock).build()) {
            String id = bus.sendCommand(
                            "widget_create",
                            SPROCKET,
                            SendOptions.from("user:7").withCorrelationId("r"))
                    .id();

            CommandReport report = bus.audit().command(id).orElseThrow();

            String common =
                    "\"created_at\":\"2026-12-21T05:47:52.123Z\",\"origin\":\"user:7\",\"correlation_id\":\"r\",";
            assertThat(report.command().toJson())
                    .isEqualTo(
                            "{\"_id\":\"" + id + "\",\"_type\":\"widget_create\"," + common
                                    + "\"status\":\"performed\",\"data\":{\"name\":\"Sprocket\",\"quantity\":0},\"sequence\":1,\"page\":1}");
            assertThat(report.events().get(0).toJson())
                    .endsWith("\"_type\":\"widget_created\"," + common + "\"command_id\":\"" + id
                            + "\",\"data\":{\"name\":\"Sprocket\"},\"position\":1,\"page\":1}");
            UUID uuid = UUID.fromString(id);
            assertThat(List.of(uuid.version(), uuid.variant(), uuid.getMostSignificantBits() >>> 16))
                    .containsExactly(7, 2, clock.millis());
        }
    }

    @Test
    void anInvalidCommandHasEveryViolationAndReachesNoExecutor() {
        List<BaseCommand> executed = new ArrayList<>();
        try (Bus bus = Widgets.builder(store)
                .interceptCommands((command, options, next) -> {
                    executed.add(command);
                    return next.execute(command, options);
                })
                .build()) {
            Outcome outcome = bus.sendCommand("widget_create", Map.of("quantity", "many", "origin", "root"));

            assertThat(outcome.status()).isEqualTo(Outcome.Status.INVALID);
            assertThat(outcome.command()).isInstanceOf(Widgets.WidgetCreateCommand.class);
            assertThat(outcome.violations())
                    .extracting(Violation::field)
                    .containsExactlyInAnyOrder("name", "quantity", "origin");
            assertThat(bus.sendCommand(new Widgets.WidgetCreateCommand()).violations())
                    .hasSize(1);
            assertThat(executed).isEmpty();
            assertThat(bus.audit().verify().records()).isZero();
        }
    }

    @Test
    void interceptorsWrapInOrderAndSeeTheEventsOfACommand() {
        List<String> calls = new ArrayList<>();
        BusBuilder builder = Widgets.builder(store).interceptEvents((event, options, next) -> {
            calls.add("event from " + options.origin().orElseThrow());
            return next.execute(event, options);
        });
        for (String name : List.of("outer", "inner")) {
            builder.interceptCommands((command, options, next) -> {
                calls.add(name);
                return next.execute(command, options.withOrigin(name));
            });
        }

        try (Bus bus = builder.build()) {
            assertThat(bus.sendCommand("widget_create", SPROCKET).events()).hasSize(1);
        }

        assertThat(calls).containsExactly("outer", "inner", "event from inner");
    }

    @Test
    void eitherExecutorCanBeReplaced() {
        List<BaseEvent> diverted = new ArrayList<>();
        try (Bus refusing = Widgets.builder(store)
                        .commandExecutor((command, options) -> Outcome.refused(command, "Closed", "Not today."))
                        .build();
                Bus diverting = Widgets.builder(store)
                        .eventExecutor((event, options) -> diverted.add(event) ? event : null)
                        .build()) {
            assertThat(refusing.sendCommand("widget_create", SPROCKET).report()).isEmpty();
            assertThat(diverting.sendCommand("widget_create", SPROCKET).events())
                    .isEmpty();

            assertThat(diverted).hasSize(1);
            assertThat(diverting.audit().verify().records()).isOne();
        }
    }

    @Test
    void anInvalidEventFailsItsCommand() {
        try (Bus bus = Widgets.doing(context -> context.sendEvent("widget_created", Map.of("name", " ")))
                .build()) {
            assertThatThrownBy(() -> bus.sendCommand(new ActCommand()))
                    .isInstanceOf(InvalidEventException.class)
                    .hasMessage("The event widget_created is invalid: name must not be blank.");
            assertThat(bus.audit()
                            .commands(AuditQuery.all().status(CommandStatus.FAILED))
                            .items())
                    .hasSize(1);
        }
    }

    @Test
    void aCheckedExceptionOrANestedSendsErrorIsTheCommandsOwnFailure() {
        List<Widgets.Action> actions = List.of(
                context -> Files.readString(Path.of("no such file")),
                context -> context.sendCommand("unknown", Map.of()));
        for (Widgets.Action action : actions) {
            try (Bus bus = Widgets.doing(action).build()) {
                assertThatThrownBy(() -> bus.sendCommand(new ActCommand()))
                        .isInstanceOf(CommandFailedException.class)
                        .cause()
                        .isInstanceOfAny(IOException.class, UnknownTypeException.class);
            }
        }
    }

    @Test
    void aMissingServiceIsNamedAndALookupCanSupplyIt() {
        Widgets.Action action = context -> context.sendEvent(new WidgetCreatedEvent(context.service(String.class)));
        try (Bus bare = Widgets.doing(action).build();
                Bus wired = Widgets.doing(action).services(Class::getSimpleName).build()) {
            assertThatThrownBy(() -> bare.sendCommand(new ActCommand())).hasMessageContaining("service(String.class");
            assertThat(wired.sendCommand(new ActCommand())
                            .events()
                            .get(0)
                            .record()
                            .data())
                    .containsEntry("name", "String");
        }
    }

    @Test
    void aContextSendsFromAnyThreadButNotAfterItsCommand() {
        AtomicReference<CommandContext> kept = new AtomicReference<>();
        try (Bus bus = Widgets.doing(context -> {
                    kept.set(context);
                    CompletableFuture.runAsync(() -> context.sendEvent(new WidgetCreatedEvent("a")))
                            .join();
                })
                .build()) {
            assertThat(bus.sendCommand(new ActCommand()).events()).hasSize(1);

            assertThatThrownBy(() -> kept.get().sendEvent(new WidgetCreatedEvent("b")))
                    .hasMessageContaining("has finished");
        }
    }

    @Test
    void limitsAreCheckedBeforeAnythingIsWritten() {
        Widgets.Action three =
                context -> IntStream.range(0, 3).forEach(i -> context.sendEvent(new WidgetCreatedEvent("a")));
        try (Bus bus = Widgets.doing(three)
                .limits(Limits.defaults()
                        .withCommandBytes(1000)
                        .withEventBytes(2000)
                        .withEvents(2))
                .build()) {
            assertThatThrownBy(() -> bus.sendCommand("widget_create", Map.of("name", "é".repeat(500))))
                    .isInstanceOf(LimitExceededException.class)
                    .hasMessageContaining("the limit is 1000");
            assertThatThrownBy(() -> bus.sendEvent(new WidgetCreatedEvent("x".repeat(2000))))
                    .isInstanceOf(LimitExceededException.class);
            assertThat(bus.audit().verify().records()).isZero();
            assertThatThrownBy(() -> bus.sendCommand(new ActCommand())).hasMessageContaining("come to 3");
            assertThat(bus.audit().lastPosition()).isZero();
        }
    }

    @Test
    void dataPastTheDepthLimitIsAViolation() {
        try (Bus bus = Bus.builder(store)
                .register(TreeEvent.class)
                .limits(Limits.defaults().withDepth(3))
                .steppedByHand()
                .build()) {
            Map<String, ?> deep = Map.of("tree", Map.of("a", Map.of("b", Map.of("c", Map.of("d", 1)))));

            assertThatThrownBy(() -> bus.sendEvent("tree", deep))
                    .isInstanceOf(InvalidEventException.class)
                    .hasMessageContaining("tree[a][b] is nested too deeply");
        }
    }

    @Test
    void idsAreInTheLogContextWhileACommandOrASubscriberRuns() {
        List<String> seen = new ArrayList<>();
        Runnable note = () -> seen.add(MDC.get("command_id") + " " + MDC.get("correlation_id"));
        try (Bus bus = Widgets.doing(context -> {
                    note.run();
                    context.sendEvent(new WidgetCreatedEvent("a"));
                })
                .build()) {
            bus.subscribe("log", event -> note.run());

            bus.sendCommand(new ActCommand(), SendOptions.defaults().withId("c").withCorrelationId("r"));
            bus.step();
            note.run();
        }

        assertThat(seen).containsExactly("c r", "c r", "null null");
    }

    @Test
    void aMessageThatIsNotValidUnicodeIsStoredSoThatItVerifies() {
        try (Bus bus = Widgets.doing(context -> {
                    throw new Refusal("No", "half \uD83D " + "x".repeat(5000));
                })
                .build()) {
            assertThat(bus.sendCommand(new ActCommand()).refusal().orElseThrow().message())
                    .startsWith("half ? x")
                    .hasSize(2001);
            assertThatThrownBy(() -> SendOptions.from("\uD83D")).hasMessageContaining("not valid Unicode");
        }
    }

    static class TreeEvent extends BaseEvent {
        public Map<String, Object> tree;
    }
}
