// snippet: first-program
package demo;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.mongo.embedded.EmbeddedMongo;
import jakarta.validation.constraints.NotBlank;
import java.nio.file.Path;
import java.util.Map;

// spotless:off
// snippet: first-command
class WidgetCreateCommand extends BaseCommand {
    @NotBlank public String name;
    public String color = "red";

    @Override
    public void perform(CommandContext context) {
        context.sendEvent(new WidgetCreatedEvent(name, color));
    }
}
// end snippet
// spotless:on

class WidgetCreatedEvent extends BaseEvent {
    public final String name;
    public final String color;

    WidgetCreatedEvent(String name, String color) {
        this.name = name;
        this.color = color;
    }
}

public class Main {
    public static void main(String[] args) {
        try (EmbeddedMongo server = EmbeddedMongo.onFolder(Path.of("data"));
                MongoClient client = MongoClients.create(server.uri())) {
            MongoDatabase database = client.getDatabase("shop");
            // snippet: first-send
            Bus bus = Bus.builder(MongoStore.open(database))
                    .register(WidgetCreateCommand.class, WidgetCreatedEvent.class)
                    .build();
            Outcome outcome = bus.sendCommand("widget_create", Map.of("name", "Sprocket"));
            // end snippet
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
