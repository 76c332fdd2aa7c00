package dev.junkfood.ceb.mongo;

import dev.junkfood.ceb.mongo.TimeSpans.Span;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Finds the records that a wrong summary hides from time filters. No hash covers the summaries, so anyone could edit one. */
final class TimeSummaryCheck {
    private final RecordCollection records;
    private final TimeSummaries summaries;

    /** The summary that was read last on each level. */
    private final Map<Integer, Map<Block, List<TimeSpans>>> latest = new HashMap<>();

    TimeSummaryCheck(RecordCollection records, TimeSummaries summaries) {
        this.records = records;
        this.summaries = summaries;
    }

    /** Reports the first hidden record of each block of level 1: its id, and what to do. */
    void run(BiConsumer<String, String> hidden) {
        long summarized = summaries.usableEnd(records.lastPlace());
        for (Block block = new Block(1, 0); block.last() <= summarized; block = block.next()) {
            List<List<Span>> times = records.times(block);
            for (int i = 0; i < Block.PARTS; i++) {
                if (reportFirstHidden(block.part(i), times.get(i), summarized, hidden)) {
                    break;
                }
            }
        }
    }

    private boolean reportFirstHidden(
            Block part, List<Span> times, long summarized, BiConsumer<String, String> hidden) {
        for (Block inner = part; inner.parent().last() <= summarized; inner = inner.parent()) {
            TimeSpans claimed = claimedFor(inner);
            for (Span time : times) {
                if (!claimed.overlaps(time)) {
                    hidden.accept(
                            records.idAt(part, time),
                            "its time is outside the summary \"" + summaries.id(inner.parent()) + "\" in meta. Unless"
                                    + " the record was changed, delete the documents in meta whose _id starts with"
                                    + " \"times/\", and the store writes them again");
                    return true;
                }
            }
        }
        return false;
    }

    private TimeSpans claimedFor(Block part) {
        Block block = part.parent();
        List<TimeSpans> parts = latest.getOrDefault(block.level(), Map.of()).get(block);
        if (parts == null) {
            parts = summaries.read(block, block).getOrDefault(block, List.of());
            latest.put(block.level(), Map.of(block, parts));
        }
        return parts.isEmpty() ? TimeSpans.UNKNOWN : parts.get((int) (part.number() % Block.PARTS));
    }
}
