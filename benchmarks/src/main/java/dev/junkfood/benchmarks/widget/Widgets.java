package dev.junkfood.benchmarks.widget;

import com.mongodb.client.MongoDatabase;
import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.ceb.store.Store;

/** Our bus, with its defaults, as every suite uses it. Each command has one event. */
public final class Widgets {
    /** How many threads send at once, unless a row says otherwise. */
    public static final int SENDERS = 32;

    private Widgets() {}

    /** Starts setting up a bus that knows the widgets. */
    public static BusBuilder on(Store store) {
        return Bus.builder(store)
                .register(
                        WidgetCreateCommand.class,
                        WidgetCreatedEvent.class,
                        WidgetStockCommand.class,
                        WidgetStockedEvent.class);
    }

    /** Starts setting up such a bus on MongoDB. */
    public static BusBuilder on(MongoDatabase database) {
        return on(MongoStore.open(database));
    }

    /** Returns a numbered command of a mix in which every fourth has a subject: one of so many, in rotation. */
    public static BaseCommand mixed(long number, String prefix, long subjects) {
        return number % 4 == 0
                ? WidgetStockCommand.of(prefix + (number / 4 % subjects))
                : WidgetCreateCommand.numbered(number);
    }

    /** Sends a command, and throws unless it was performed. */
    public static void perform(Bus bus, BaseCommand command) {
        Check.that(bus.sendCommand(command).status() == Outcome.Status.PERFORMED, "A command was not performed.");
    }

    /** Throws unless the database holds so many commands, and as many events. */
    public static void checkStored(MongoDatabase database, long count) {
        Check.count("stored commands", count, database.getCollection("commands").countDocuments());
        Check.count("stored events", count, database.getCollection("events").countDocuments());
    }
}
