// snippet: first-program
package demo;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.binding.Default;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.mongo.embedded.EmbeddedMongo;
import jakarta.validation.constraints.NotBlank;
import java.nio.file.Path;
import java.util.Map;

public class Main {
    public static void main(String[] args) {
        try (EmbeddedMongo server = EmbeddedMongo.onFolder(Path.of("data"));
                MongoClient client = MongoClients.create(server.uri())) {
            MongoDatabase database = client.getDatabase("shop");
            // spotless:off
            // snippet: first-command
            record WidgetCreate(@NotBlank String name, @Default("red") String color) implements Command {}
            record WidgetCreated(String name, String color) implements Event {}

            Bus bus = Bus.builder(MongoStore.open(database))
                    .register(WidgetCreated.class)
                    .handle(WidgetCreate.class, (command, context) ->
                            context.sendEvent(new WidgetCreated(command.name(), command.color())))
                    .build();

            Outcome outcome = bus.sendCommand("widget_create", Map.of("name", "Sprocket"));
            // end snippet
            // spotless:on
            System.out.println(outcome.status());
            System.out.println(
                    bus.sendCommand("widget_create", Map.of("name", " ")).violations());
            for (EventRecord event : bus.audit().eventsAfter(0, 100)) {
                System.out.println(event.position() + " " + event.type() + " " + event.data());
            }
            bus.close();
        }
    }
}
// end snippet
