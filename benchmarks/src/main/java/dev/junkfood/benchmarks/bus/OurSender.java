package dev.junkfood.benchmarks.bus;

import com.mongodb.client.MongoDatabase;
import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.benchmarks.widget.WidgetCreateCommand;
import dev.junkfood.benchmarks.widget.WidgetStockCommand;
import dev.junkfood.benchmarks.widget.WidgetStockedEvent;
import dev.junkfood.benchmarks.widget.Widgets;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.SendOptions;
import java.util.concurrent.atomic.AtomicLong;

/** Our bus, with its defaults. */
final class OurSender implements Sender {
    private static final SendOptions FROM_USER = SendOptions.from(Work.ORIGIN);

    private final MongoDatabase database;
    private final Work work;
    private final Bus bus;
    private final AtomicLong done = new AtomicLong();

    OurSender(MongoDatabase database, Work work) {
        this.database = database;
        this.work = work;
        BusBuilder builder = Widgets.on(database).workers(Work.WORKERS);
        bus = (work == Work.QUEUED ? builder.delayAll() : builder).build();
        if (work.hasSubjects()) {
            bus.subscribe("count", WidgetStockedEvent.class, (event, record) -> done.addAndGet(event.quantity));
        } else if (work == Work.QUEUED) {
            bus.observe((type, outcome, took) -> done.addAndGet(outcome.equals("performed") ? 1 : 0));
        }
    }

    @Override
    public void send(long number) {
        send(work.hasSubjects() ? work.onSubject(number) : WidgetCreateCommand.numbered(number));
    }

    @Override
    public void checkValidation() {
        Sender.checkRejected(() -> send(work.hasSubjects() ? new WidgetStockCommand() : new WidgetCreateCommand()));
    }

    @Override
    public boolean hasCaughtUp(long count) {
        return work.hasSubjects()
                ? done.get() >= count
                : (work == Work.PLAIN || done.get() >= count) && bus.audit().lastPosition() >= count;
    }

    @Override
    public void checkStored(long count) {
        Widgets.checkStored(database, count);
    }

    @Override
    public void close() {
        bus.close();
    }

    private void send(BaseCommand command) {
        Outcome outcome = bus.sendCommand(command, work.hasSubjects() ? FROM_USER : SendOptions.defaults());
        Check.that(
                outcome.status() == (work == Work.QUEUED ? Outcome.Status.QUEUED : Outcome.Status.PERFORMED),
                "A command was not accepted.");
    }
}
