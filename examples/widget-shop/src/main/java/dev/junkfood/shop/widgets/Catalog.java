package dev.junkfood.shop.widgets;

import static com.mongodb.client.model.Filters.and;
import static com.mongodb.client.model.Filters.eq;
import static com.mongodb.client.model.Filters.lt;

import com.mongodb.MongoException;
import com.mongodb.ReadPreference;
import com.mongodb.WriteConcern;
import com.mongodb.client.MongoCollection;
import com.mongodb.client.MongoDatabase;
import com.mongodb.client.model.Sorts;
import com.mongodb.client.model.UpdateOptions;
import com.mongodb.client.model.Updates;
import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.Subscription;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.bson.Document;
import org.jspecify.annotations.Nullable;

/** The read model: one document for each widget, which remembers the position of the last event applied to it. */
public final class Catalog {
    private static final Duration SHORT_WAIT = Duration.ofMillis(250);

    private final AuditLog log;
    private final MongoCollection<Document> widgets;
    private final Reviews reviews;
    private final Subscription subscription;

    /** A row of the catalog. */
    public record Widget(
            String name, String color, @Nullable BigDecimal price, long quantity) {}

    public Catalog(Bus bus, MongoDatabase database) {
        log = bus.audit();
        MongoDatabase durable = database.withReadPreference(ReadPreference.primary())
                .withWriteConcern(WriteConcern.MAJORITY.withJournal(true))
                .withTimeout(3, TimeUnit.SECONDS);
        widgets = durable.getCollection("widgets");
        reviews = new Reviews(durable.getCollection("reviews"));
        subscription = bus.subscribe("catalog", this::apply);
    }

    /** Lists the widgets by name, with every command that has been answered so far, by any shop. */
    public List<Widget> list() {
        catchUp();
        return call(() ->
                widgets.find().sort(Sorts.ascending("_id")).map(Catalog::read).into(new ArrayList<>()));
    }

    /** Lists the reviews, oldest first and as current as {@link #list}. */
    public List<Reviews.Review> reviews() {
        catchUp();
        return call(reviews::list);
    }

    /** Applies every event so far. A shop that was killed holds the subscription until its lease runs out. Applying twice is harmless, so go ahead. */
    public void catchUp() {
        long last = log.lastPosition();
        if (!subscription.await(last, SHORT_WAIT)) {
            for (long done = subscription.status().position(); done < last; done += 1000) {
                log.eventsAfter(done, 1000).forEach(event -> apply(log.read(event)));
            }
        }
    }

    private void apply(BaseEvent event) {
        long position = event.record().position();
        if (event instanceof WidgetCreatedEvent created) {
            // The price is text because Decimal128 holds only 34 digits.
            Document widget = new Document("color", created.color)
                    .append("price", Objects.toString(created.price, null))
                    .append("quantity", 0L)
                    .append("position", position);
            call(() ->
                    widgets.updateOne(eq(created.name), Updates.setOnInsert(widget), new UpdateOptions().upsert(true)));
        }
        call(() -> {
            reviews.apply(Event.unwrap(event), position);
            return position;
        });
        StockChange.of(Event.unwrap(event)).ifPresent(change -> add(change.name(), change.quantity(), position));
    }

    private void add(String name, long quantity, long position) {
        call(() -> widgets.updateOne(
                and(eq(name), lt("position", position)),
                Updates.combine(Updates.inc("quantity", quantity), Updates.set("position", position))));
    }

    private static Widget read(Document widget) {
        String price = widget.getString("price");
        return new Widget(
                widget.getString("_id"),
                widget.getString("color"),
                price == null ? null : new BigDecimal(price),
                widget.getLong("quantity"));
    }

    private static <T> T call(Supplier<T> operation) {
        try {
            return operation.get();
        } catch (MongoException e) {
            throw new StoreUnavailableException("MongoDB did not answer for the catalog.", e);
        }
    }
}
