package dev.junkfood.benchmarks.bus;

import com.mongodb.client.MongoCollection;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.benchmarks.widget.WidgetCreateCommand;
import java.time.Instant;
import org.bson.Document;

/** The least that anyone could do: one {@code insertOne} a command, with no validation and no index but the id's. */
record InsertSender(MongoCollection<Document> commands) implements Sender {
    static Sender onMongo(MongoDatabase database) {
        return new InsertSender(database.getCollection("commands"));
    }

    static Document document(WidgetCreateCommand command) {
        return new Document("_type", "widget_create")
                .append("created_at", Instant.now())
                .append(
                        "data",
                        new Document("name", command.name)
                                .append("color", command.color)
                                .append("price", command.price)
                                .append("quantity", command.quantity));
    }

    @Override
    public void send(WidgetCreateCommand command) {
        commands.insertOne(document(command));
    }

    @Override
    public boolean validates() {
        return false;
    }

    @Override
    public void checkStored(long count) {
        Check.count("inserted documents", count, commands.countDocuments());
    }
}
