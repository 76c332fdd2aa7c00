package dev.junkfood.benchmarks.bus;

import com.mongodb.client.MongoDatabase;
import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.benchmarks.widget.WidgetCreateCommand;
import dev.junkfood.benchmarks.widget.Widgets;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.store.InMemoryStore;
import java.util.function.LongConsumer;

/** Our bus, with its defaults. */
record OurSender(Bus bus, LongConsumer storeCheck) implements Sender {
    static Sender onMongo(MongoDatabase database) {
        return new OurSender(Widgets.on(database).build(), count -> Widgets.checkStored(database, count));
    }

    static Sender inMemory() {
        Bus bus = Widgets.on(new InMemoryStore()).build();
        return new OurSender(bus, count -> {
            AuditQuery last = AuditQuery.all().newestFirst().limit(1);
            Check.count(
                    "stored commands",
                    count,
                    bus.audit().commands(last).items().get(0).sequence());
            Check.count(
                    "stored events",
                    count,
                    bus.audit().events(last).items().get(0).position());
        });
    }

    @Override
    public void send(WidgetCreateCommand command) {
        Widgets.perform(bus, command);
    }

    @Override
    public void catchUp() {
        bus.audit().lastPosition();
    }

    @Override
    public void checkStored(long count) {
        storeCheck.accept(count);
    }

    @Override
    public void close() {
        bus.close();
    }
}
