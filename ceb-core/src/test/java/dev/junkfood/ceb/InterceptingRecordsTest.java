package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.junkfood.ceb.Accounts.Credited;
import dev.junkfood.ceb.Accounts.Debited;
import dev.junkfood.ceb.Accounts.Deposit;
import dev.junkfood.ceb.Accounts.NoteCommand;
import dev.junkfood.ceb.Accounts.Withdraw;
import dev.junkfood.ceb.store.InMemoryStore;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.json.JsonMapper;

class InterceptingRecordsTest {
    private final BusBuilder builder = Accounts.builder(new InMemoryStore());
    private final List<String> seen = new ArrayList<>();

    record Pay(String account) implements Command {}

    /** The interceptors are compiled against the release's own jar when RELEASE_JARS names its folder. */
    @Test
    @SuppressWarnings("unchecked") // The program declares this very type.
    void theReleasesInterceptorsAndSubscribersSeeEveryMessage(@TempDir Path folder) throws Exception {
        String name = "ReleasedInterceptors";
        String jars = System.getenv().getOrDefault("RELEASE_JARS", "");
        Path library = jars.isEmpty() ? Programs.thisCode() : Path.of(jars, "ceb-core.jar");
        assertThat(Programs.compile(name, Programs.source(name), library, folder))
                .isEmpty();
        builder.delay(Withdraw.class)
                .handle(Pay.class, (pay, context) -> context.sendCommand(new Deposit(pay.account(), 1)));
        SendOptions ann = SendOptions.from("ann");

        try (URLClassLoader loader =
                        new URLClassLoader(new URL[] {folder.toUri().toURL()}, Bus.class.getClassLoader());
                Bus bus = ((BiFunction<BusBuilder, List<String>, Bus>)
                                loader.loadClass(name).getConstructor().newInstance())
                        .apply(builder, seen)) {
            assertThat(bus.sendCommand(new Deposit("x", 1)).status()).isEqualTo(Outcome.Status.REFUSED);
            bus.sendCommand("deposit", Map.of("account", "b", "amount", 1), ann);
            bus.sendCommand(new NoteCommand(), ann);
            bus.sendCommand(new Pay("c"), ann);
            bus.sendCommand(new Withdraw("c", 1), ann);
            bus.step();
        }

        assertThat(seen)
                .filteredOn(line -> !line.startsWith("delivered"))
                .containsExactly(
                        "command on account/x",
                        "command on account/b",
                        "saved credited",
                        "command on account/a",
                        "saved noted",
                        "command on null",
                        "command on account/c",
                        "saved credited",
                        "command on account/c",
                        "saved debited");
        assertThat(seen)
                .filteredOn(line -> line.startsWith("delivered"))
                .containsExactly("delivered credited", "delivered noted", "delivered credited", "delivered debited");
    }

    @Test
    void aTypedInterceptorGetsItsCommandsAsSentAndMayReplaceOrRefuseThem() {
        builder.interceptCommands(Command.class, (command, options, next) -> {
                    seen.add(command.getClass().getSimpleName());
                    return next.execute(command, options);
                })
                .interceptCommands(
                        Deposit.class,
                        (deposit, options, next) -> deposit.amount() > 9
                                ? Outcome.refused(deposit, "TooMuch", "Ask a teller.")
                                : next.execute(new Deposit(deposit.account(), deposit.amount() + 1), options));
        try (Bus bus = builder.build()) {
            assertThat(bus.sendCommand(new Deposit("a", 1)).events(Event.class)).containsExactly(new Credited(2));
            Outcome refused = bus.sendCommand(new Deposit("a", 10));
            assertThat(refused.status()).isEqualTo(Outcome.Status.REFUSED);
            assertThat(refused.command(Deposit.class)).isEqualTo(new Deposit("a", 10));
            assertThat(bus.sendCommand(new NoteCommand()).status()).isEqualTo(Outcome.Status.PERFORMED);
        }

        assertThat(seen).containsExactly("Deposit", "Deposit", "NoteCommand");
    }

    @Test
    void executorsCanForwardAWrappedRecordToAnotherBus() {
        try (Bus other = Accounts.builder(new InMemoryStore()).build();
                Bus bus = builder.commandExecutor(other::sendCommand)
                        .eventExecutor(other::sendEvent)
                        .build()) {
            assertThat(bus.sendCommand(new Deposit("a", 1)).events(Event.class)).containsExactly(new Credited(1));
            assertThat(JsonMapper.shared().writeValueAsString(bus.sendEvent(new Debited(2))))
                    .isEqualTo("{\"amount\":2}");
            assertThat(List.of(bus.audit().lastPosition(), other.audit().lastPosition()))
                    .containsExactly(0L, 2L);
        }
    }

    @Test
    void aBusWarnsWhenAnInterceptorCannotSeeARecordsClass() {
        Logger logger = (Logger) LoggerFactory.getLogger(Bus.class);
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        log.start();
        logger.addAppender(log);
        logger.setLevel(Level.WARN);
        Interceptor<BaseCommand, Outcome> released = (command, options, next) -> next.execute(command, options);
        try {
            Bus.builder(new InMemoryStore())
                    .steppedByHand()
                    .register(NoteCommand.class)
                    .interceptCommands(released)
                    .build()
                    .close();
            builder.interceptCommands(Command.class, (command, options, next) -> next.execute(command, options))
                    .build()
                    .close();
            builder.interceptCommands(released).build().close();
        } finally {
            logger.detachAppender(log);
            logger.setLevel(null);
        }

        assertThat(log.list)
                .singleElement()
                .extracting(ILoggingEvent::getFormattedMessage)
                .asString()
                .contains("[Deposit, Withdraw]", "interceptCommands(Command.class, ...)");
    }
}
