package dev.junkfood.shop.widgets;

import static com.mongodb.client.model.Filters.and;
import static com.mongodb.client.model.Filters.eq;
import static com.mongodb.client.model.Filters.lt;

import com.mongodb.client.MongoCollection;
import com.mongodb.client.model.Sorts;
import com.mongodb.client.model.UpdateOptions;
import com.mongodb.client.model.Updates;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.PersonErased;
import java.util.ArrayList;
import java.util.List;
import org.bson.Document;
import org.jspecify.annotations.Nullable;

/** The read model's reviews: one document for each, under its event's position. */
public final class Reviews {
    private final MongoCollection<Document> reviews;

    /** A review as it is shown. That of an erased customer has no author and no text. */
    public record Review(
            String name, @Nullable String author, @Nullable String text, int stars) {}

    Reviews(MongoCollection<Document> reviews) {
        this.reviews = reviews;
    }

    List<Review> list() {
        return reviews.find()
                .sort(Sorts.ascending("_id"))
                .map(review -> new Review(
                        review.getString("name"),
                        review.getString("author"),
                        review.getString("text"),
                        review.getInteger("stars")))
                .into(new ArrayList<>());
    }

    /** An erased review keeps its document, so a slow shop that applies its event again cannot bring the values back. */
    void apply(Event event, long position) {
        if (event instanceof WidgetReviewed review) {
            Document shown = new Document("name", review.name())
                    .append("customer", review.customer())
                    .append("author", review.author())
                    .append("text", review.text())
                    .append("stars", review.stars());
            reviews.updateOne(eq(position), Updates.setOnInsert(shown), new UpdateOptions().upsert(true));
        } else if (event instanceof PersonErased erased) {
            reviews.updateMany(
                    and(eq("customer", erased.person()), lt("_id", position)),
                    Updates.combine(Updates.unset("author"), Updates.unset("text")));
        }
    }
}
