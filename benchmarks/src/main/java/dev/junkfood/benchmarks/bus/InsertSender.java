package dev.junkfood.benchmarks.bus;

import com.mongodb.client.MongoCollection;
import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.benchmarks.widget.WidgetCreateCommand;
import java.time.Instant;
import org.bson.Document;

/** The least that anyone could do: one {@code insertOne} a command, with no validation and no index but the id's. */
record InsertSender(MongoCollection<Document> commands) implements Sender {
    @Override
    public void send(long number) {
        WidgetCreateCommand command = WidgetCreateCommand.numbered(number);
        commands.insertOne(new Document("_type", "widget_create")
                .append("created_at", Instant.now())
                .append(
                        "data",
                        new Document("name", command.name)
                                .append("color", command.color)
                                .append("price", command.price)
                                .append("quantity", command.quantity)));
    }

    @Override
    public void checkStored(long count) {
        Check.count("inserted documents", count, commands.countDocuments());
    }
}
