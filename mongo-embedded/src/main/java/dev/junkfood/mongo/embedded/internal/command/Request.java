package dev.junkfood.mongo.embedded.internal.command;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.CommandError;
import dev.junkfood.mongo.embedded.internal.bson.CommandError.Code;
import java.util.List;
import java.util.Map;

/** One command. {@code sequences} holds the arrays of documents that came beside its body. */
public record Request(String database, Bson body, Map<String, List<Bson>> sequences) {
    private Bson first() {
        Bson first = body.first();
        if (!first.exists()) {
            throw Code.FailedToParse.error("the command is empty");
        }
        return first;
    }

    String command() {
        return first().name();
    }

    /** Returns the full name of the collection that the command is about. */
    String namespace() {
        String collection = first().text();
        if (collection.isEmpty() || collection.contains("$") || database.isEmpty() || database.contains(".")) {
            throw Code.InvalidNamespace.error("Invalid namespace '" + database + "." + collection + "'");
        }
        return database + "." + collection;
    }

    Bson get(String name) {
        return body.get(name);
    }

    List<Bson> list(String name) {
        List<Bson> sequence = sequences.get(name);
        return sequence != null ? sequence : body.get(name).fields();
    }

    /** Refuses options that would change the answer, rather than ignoring them. */
    static void refuse(Bson options, String... names) {
        for (String name : names) {
            if (options.get(name).isTrue()) {
                throw CommandError.unsupported("the option " + name);
            }
        }
    }
}
