package dev.junkfood.benchmarks.bus;

import com.mongodb.client.MongoCollection;
import com.mongodb.client.model.Filters;
import com.mongodb.client.model.Updates;
import dev.junkfood.benchmarks.widget.WidgetCreateCommand;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.axonframework.commandhandling.CommandMessage;
import org.bson.Document;

/** What Axon needs to do the same work as we do, since it keeps no record of commands or their outcomes. */
interface CommandJournal {
    void save(CommandMessage<?> command);

    void finish(CommandMessage<?> command, String status);

    long count(String status);

    /** One insert and one update a command, with no index but the id's. */
    record OnMongo(MongoCollection<Document> commands) implements CommandJournal {
        @Override
        public void save(CommandMessage<?> command) {
            commands.insertOne(InsertSender.document((WidgetCreateCommand) command.getPayload())
                    .append("_id", command.getIdentifier())
                    .append("status", "running"));
        }

        @Override
        public void finish(CommandMessage<?> command, String status) {
            commands.updateOne(Filters.eq(command.getIdentifier()), Updates.set("status", status));
        }

        @Override
        public long count(String status) {
            return commands.countDocuments(Filters.eq("status", status));
        }
    }

    /** Keeps the objects themselves, as Axon's in-memory engine does with events. */
    final class InMemory implements CommandJournal {
        private final Map<String, Saved> commands = new ConcurrentHashMap<>();

        @Override
        public void save(CommandMessage<?> command) {
            commands.put(command.getIdentifier(), new Saved(command, "running"));
        }

        @Override
        public void finish(CommandMessage<?> command, String status) {
            commands.put(command.getIdentifier(), new Saved(command, status));
        }

        @Override
        public long count(String status) {
            return commands.values().stream()
                    .filter(saved -> saved.status().equals(status))
                    .count();
        }

        private record Saved(CommandMessage<?> command, String status) {}
    }
}
