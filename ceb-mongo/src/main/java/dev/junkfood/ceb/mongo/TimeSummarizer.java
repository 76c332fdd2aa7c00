package dev.junkfood.ceb.mongo;

import dev.junkfood.ceb.mongo.TimeSpans.Span;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Writes a block's summary when its last record is copied, and those that are missing before it. Records never change,
 * and a part with a record missing is stored as unknown, so any node may write any summary at any time. Thread-safe.
 */
final class TimeSummarizer {
    private static final int REMEMBERED = 8192;
    private static final int BLOCK = (int) Block.size(1);

    private final RecordCollection records;
    private final TimeSummaries summaries;

    /** The places and times of the latest copies, so that a node which copied a whole block need not read it back. */
    private final long[] places = new long[REMEMBERED];

    private final long[] times = new long[REMEMBERED];

    TimeSummarizer(RecordCollection records, TimeSummaries summaries) {
        this.records = records;
        this.summaries = summaries;
    }

    /** Takes records that have just been stored, and spends up to the given time on earlier blocks. */
    void copied(List<Map<String, Object>> copies, Duration forEarlierBlocks) {
        long first = Long.MAX_VALUE;
        long last = 0;
        synchronized (this) {
            for (Map<String, Object> copy : copies) {
                long place = remember(copy);
                if (place > 0 && place % BLOCK == 0) {
                    first = Math.min(first, place);
                    last = Math.max(last, place);
                }
            }
        }

        if (last > 0) {
            // A page's places are consecutive. The bound keeps a stray one from costing a summary for each block before
            // it.
            summarize(Block.holding(1, first), Math.min(last, first + copies.size()), forEarlierBlocks);
        }
    }

    /** Spends up to the given time on blocks that have no summary, as in a log that release 1.0.0 wrote. */
    void catchUp(Duration longest) {
        long last = records.lastPlace();
        if (last >= BLOCK) {
            summarize(Block.holding(1, last + 1), last, longest);
        }
    }

    /** Summarizes the full blocks from {@code from} through a place, unless the time ends among those before them. */
    private void summarize(Block from, long through, Duration forEarlierBlocks) {
        long deadline = System.nanoTime() + forEarlierBlocks.toNanos();
        Block start = Block.holding(1, Math.min(summaries.end() + 1, from.first()));
        for (Block block = start; block.last() <= through; block = block.next()) {
            if (!block.equals(start) && block.first() < from.first() && System.nanoTime() - deadline > 0) {
                return;
            }
            summaries.write(block, partsOf(block));
            for (Block above = block.parent(); above.last() == block.last(); above = above.parent()) {
                summaries.write(above, merged(above));
            }
        }
    }

    private List<TimeSpans> partsOf(Block block) {
        List<List<Span>> parts = recall(block);
        if (parts.stream().anyMatch(part -> part.size() != Block.PARTS)) {
            parts = records.times(block);
        }
        return parts.stream()
                .map(part -> part.size() == Block.PARTS ? TimeSpans.covering(part) : TimeSpans.UNKNOWN)
                .toList();
    }

    private List<TimeSpans> merged(Block block) {
        Map<Block, List<TimeSpans>> below = summaries.read(block.part(0), block.part(Block.PARTS - 1));
        List<TimeSpans> parts = new ArrayList<>();
        for (int i = 0; i < Block.PARTS; i++) {
            parts.add(TimeSpans.covering(below.getOrDefault(block.part(i), List.of(TimeSpans.UNKNOWN)).stream()
                    .flatMap(part -> part.spans().stream())
                    .toList()));
        }
        return parts;
    }

    /** Returns the record's place, or 0 if it has none. */
    private long remember(Map<String, Object> record) {
        if (!(record.get(records.placeField()) instanceof Long place) || place < 1) {
            return 0;
        }
        if (record.get("created_at") instanceof Instant time) {
            places[slot(place)] = place;
            times[slot(place)] = time.toEpochMilli();
        }
        return place;
    }

    private synchronized List<List<Span>> recall(Block block) {
        List<List<Span>> parts = new ArrayList<>();
        for (int i = 0; i < Block.PARTS; i++) {
            List<Span> part = new ArrayList<>(Block.PARTS);
            for (long place = block.part(i).first(); place <= block.part(i).last(); place++) {
                if (places[slot(place)] == place) {
                    part.add(new Span(times[slot(place)], times[slot(place)]));
                }
            }
            parts.add(part);
        }
        return parts;
    }

    private static int slot(long place) {
        return (int) (place % REMEMBERED);
    }
}
