package dev.junkfood.ceb.cli;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.mongo.embedded.EmbeddedMongo;
import dev.junkfood.testservers.TestServers;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** An application's database, on a real server if the build has one, or else on the embedded server. */
final class Shop implements AfterEachCallback {
    static final String URI =
            TestServers.realUri().orElseGet(() -> EmbeddedMongo.inMemory().uri());
    static final MongoClient CLIENT = MongoClients.create(URI);

    final MongoDatabase database = CLIENT.getDatabase("cli_" + UUID.randomUUID());

    public static final class NoteCommand extends BaseCommand {
        public String text = "";

        @Override
        public void perform(CommandContext context) {
            NotedEvent event = new NotedEvent();
            event.text = text;
            context.sendEvent(event);
        }
    }

    public static final class NotedEvent extends BaseEvent {
        public String text = "";
        public BigDecimal price = new BigDecimal("12.50");
        public Map<String, Long> place = Map.of("position", 99L, "sequence", 99L);
    }

    static BusBuilder on(Store store) {
        return Bus.builder(store).register(NoteCommand.class, NotedEvent.class);
    }

    /** Sends each text as a command's data and origin, on a page of its own, and returns the events' ids. */
    static List<String> note(BusBuilder setup, String... texts) {
        List<String> ids = new ArrayList<>();
        try (Bus bus = setup.build()) {
            for (String text : texts) {
                NoteCommand command = new NoteCommand();
                command.text = text;
                ids.add(bus.sendCommand(command, SendOptions.from(text))
                        .events()
                        .get(0)
                        .record()
                        .id());
                bus.audit().lastPosition();
            }
        }
        return ids;
    }

    BusBuilder bus() {
        return on(MongoStore.open(database));
    }

    List<String> note(String... texts) {
        return note(bus(), texts);
    }

    String[] args(String command, String... options) {
        return Stream.concat(Stream.of(command, URI, "--database", database.getName()), Arrays.stream(options))
                .toArray(String[]::new);
    }

    Run ceb(String command, String... options) {
        return Run.ceb(args(command, options));
    }

    @Override
    public void afterEach(ExtensionContext context) {
        database.drop();
    }
}
