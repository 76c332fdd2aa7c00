package dev.junkfood.ceb.mongo;

import dev.junkfood.ceb.mongo.TimeSpans.Span;
import dev.junkfood.ceb.store.RecordQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Answers one query that has a bound in time. The log's order is not the order of its times, so no index serves both. This
 * walks down the {@link TimeSummaries} in the query's order, and reads only the stretches that may hold a match.
 */
final class TimeSearch {
    /** The server scans a stretch of this many records well within the default timeout. */
    private static final long LONGEST_STRETCH = 1 << 15;

    private static final int HIGHEST_LEVEL = 9;

    private final RecordCollection records;
    private final TimeSummaries summaries;
    private final RecordQuery query;
    private final Span window;
    private final boolean descending;
    private final List<Map<String, Object>> found = new ArrayList<>();

    /** The places that are still to be searched. */
    private long first;

    private long last;
    private long summarized;
    private int emptyReads;
    private long bytesLeft;

    TimeSearch(RecordCollection records, TimeSummaries summaries, RecordQuery query, long mostBytes) {
        this.bytesLeft = mostBytes;
        this.records = records;
        this.summaries = summaries;
        this.query = query;
        descending = query.order().descending();
        // The end is taken as part of the window, which at worst reads a stretch too many.
        window = new Span(
                query.from() == null ? Long.MIN_VALUE : query.from().toEpochMilli(),
                query.until() == null ? Long.MAX_VALUE : query.until().toEpochMilli());
    }

    List<Map<String, Object>> run() {
        if (query.order().through() <= query.order().above()
                || query.order().through() - query.order().above() <= Block.size(1)) {
            return records.query(query, bytesLeft);
        }
        long end = records.lastPlace();
        first = Math.max(0, query.order().above()) + 1;
        last = Math.min(query.order().through(), end);
        summarized = summaries.usableEnd(end);
        if (descending) {
            read(summarized + 1, last);
        }
        int level = 2;
        while (Block.size(level) <= summarized && level < HIGHEST_LEVEL) {
            level++;
        }
        search(new Block(level, 0), null);
        read(first, last);
        return found;
    }

    private void search(Block block, @Nullable List<TimeSpans> parts) {
        if (isOutside(block) || block.first() > summarized) {
            return;
        }
        if (parts != null) {
            searchSummarized(block, parts);
        } else if (block.level() == 1) {
            read(block.first(), block.last());
        } else {
            Map<Block, List<TimeSpans>> below = summaries.read(block.part(0), block.part(Block.PARTS - 1));
            for (int i = 0; i < Block.PARTS; i++) {
                Block part = block.part(inOrder(i));
                search(part, part.last() <= summarized ? below.get(part) : null);
            }
        }
    }

    private void searchSummarized(Block block, List<TimeSpans> parts) {
        for (int i = 0; i < Block.PARTS; i++) {
            Block part = block.part(inOrder(i));
            if (isOutside(part)) {
                continue;
            }
            int run = i;
            while (run < Block.PARTS && isWorthReading(parts.get(inOrder(run)), block)) {
                run++;
            }
            if (run > i
                    && block.level() == 1
                    && emptyReads > 0
                    && !query.anyOf().isEmpty()) {
                // The other condition's index thins the block out, so one call for all of it is cheaper than many.
                read(block.first(), block.last());
            } else if (run > i) {
                Block end = block.part(inOrder(run - 1));
                read(Math.min(part.first(), end.first()), Math.max(part.last(), end.last()));
            } else if (parts.get(inOrder(i)).overlaps(window)) {
                search(part, summaries.read(part, part).get(part));
            } else {
                pass(part.first(), part.last());
            }
        }
    }

    /** A part is read if it has no finer summary, or if that could rule nothing out. */
    private boolean isWorthReading(TimeSpans part, Block of) {
        return of.level() == 1 ? part.overlaps(window) : part.isWithin(window);
    }

    /** Reads what is still to be searched of a stretch. */
    private void read(long from, long through) {
        while (!isDone() && Math.max(from, first) <= Math.min(through, last)) {
            long low = Math.max(from, first);
            long high = Math.min(through, last);
            if (high - low >= LONGEST_STRETCH) {
                low = descending ? high - LONGEST_STRETCH + 1 : low;
                high = low + LONGEST_STRETCH - 1;
            }
            boolean any = take(low, high);
            if (!any && !isDone()) {
                shorten();
            }
        }
    }

    private boolean take(long from, long through) {
        RecordQuery.Order order = order(from, through, query.order().limit() - found.size());
        pass(from, through);
        List<Map<String, Object>> more = records.query(
                new RecordQuery(query.kind(), query.anyOf(), query.from(), query.until(), order), bytesLeft);
        bytesLeft -= BoundedReads.sizeOf(more);
        return found.addAll(more);
    }

    /** After a read that found nothing, lets the indexes say what the summaries cannot. */
    private void shorten() {
        // If few records lie in the window, the index on the time finds them all. Counting them costs in proportion to
        // the empty reads so far, so that it never makes a search much slower.
        if (Integer.bitCount(++emptyReads) == 1 && records.hasFewerInTime(query, 64 + 8 * emptyReads)) {
            take(first, last);
        } else if (!query.anyOf().isEmpty()) {
            List<Map<String, Object>> next =
                    records.query(new RecordQuery(query.kind(), query.anyOf(), order(first, last, 1)), 1);
            long place = next.isEmpty() ? 0 : records.placeOf(next.get(0));
            if (next.isEmpty()) {
                pass(first, last);
            } else if (place > 0) {
                pass(place + 1, place - 1);
            }
        }
    }

    /** Moves past a stretch: above its end, or below its start if the newest come first. */
    private void pass(long from, long through) {
        if (descending) {
            last = Math.min(last, from - 1);
        } else {
            first = Math.max(first, through + 1);
        }
    }

    private RecordQuery.Order order(long from, long through, int limit) {
        return new RecordQuery.Order(records.placeField(), from - 1, through, descending, limit);
    }

    private int inOrder(int index) {
        return descending ? Block.PARTS - 1 - index : index;
    }

    private boolean isOutside(Block block) {
        return isDone() || block.last() < first || block.first() > last;
    }

    private boolean isDone() {
        return first > last || bytesLeft <= 0 || found.size() >= query.order().limit();
    }
}
