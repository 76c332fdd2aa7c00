package dev.junkfood.ceb.mongo;

import static com.mongodb.client.model.Filters.and;
import static com.mongodb.client.model.Filters.eq;
import static com.mongodb.client.model.Filters.gte;
import static com.mongodb.client.model.Filters.lte;
import static com.mongodb.client.model.Projections.include;
import static com.mongodb.client.model.Sorts.descending;

import com.mongodb.client.MongoCollection;
import com.mongodb.client.model.ReplaceOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.bson.conversions.Bson;

/**
 * The stored summaries of one collection's times. A summary belongs to a full {@link Block} of level 1 or above, and gives
 * the {@link TimeSpans} of each of its parts. They are kept in {@code meta}, where every role that can run a bus may
 * write, and where release 1.0.0 does not look. docs/storage.md gives the format.
 */
final class TimeSummaries {
    private static final int DIGITS = 12;
    private static final long HIGHEST_NUMBER = 999_999_999_999L;

    private final Database database;
    private final MongoCollection<Doc> meta;
    private final String prefix;

    TimeSummaries(Database database, String collection) {
        this.database = database;
        meta = database.collection("meta");
        prefix = "times/" + collection + "/";
    }

    /** Returns the last place that has a summary, or 0. Summaries are written in order. */
    long end() {
        return database
                .read(meta.find(between(new Block(1, 0), new Block(1, HIGHEST_NUMBER)))
                        .projection(include("_id"))
                        .sort(descending("_id"))
                        .limit(1))
                .stream()
                .map(summary -> number(summary, 1))
                .mapToLong(number -> number < 0 ? 0 : new Block(1, number).last())
                .sum();
    }

    /** A summary that reaches past the log's last place was left by a restore, and describes other records. */
    long usableEnd(long lastPlace) {
        return Math.min(end(), lastPlace - lastPlace % Block.size(1));
    }

    /** Returns the summaries from one block through another of its level. One that is missing or malformed is left out. */
    Map<Block, List<TimeSpans>> read(Block first, Block last) {
        Map<Block, List<TimeSpans>> summaries = new HashMap<>();
        for (Map<String, Object> summary : database.read(meta.find(between(first, last)))) {
            long number = number(summary, first.level());
            if (number >= 0 && summary.get("parts") instanceof List<?> parts && parts.size() == Block.PARTS) {
                summaries.put(
                        new Block(first.level(), number),
                        parts.stream().map(TimeSpans::parse).toList());
            }
        }
        return summaries;
    }

    /** Replaces, because a restore may have left the summary of records that are gone. */
    void write(Block block, List<TimeSpans> parts) {
        Doc summary = new Doc(Map.of(
                "_id", id(block), "parts", parts.stream().map(TimeSpans::stored).toList()));
        database.call(() -> meta.replaceOne(eq(id(block)), summary, new ReplaceOptions().upsert(true)));
    }

    String id(Block block) {
        String number = Long.toString(block.number());
        return prefix + block.level() + "/" + "0".repeat(Math.max(0, DIGITS - number.length())) + number;
    }

    private Bson between(Block first, Block last) {
        return and(gte("_id", id(first)), lte("_id", id(last)));
    }

    /** Returns -1 for an id that the store cannot have written. */
    private long number(Map<String, Object> summary, int level) {
        String digits = String.valueOf(summary.get("_id")).substring((prefix + level + "/").length());
        return digits.length() == DIGITS && digits.chars().allMatch(c -> c >= '0' && c <= '9')
                ? Long.parseLong(digits)
                : -1;
    }
}
