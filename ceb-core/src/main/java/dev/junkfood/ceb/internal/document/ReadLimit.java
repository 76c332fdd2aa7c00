package dev.junkfood.ceb.internal.document;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Bounds a read by its size, as {@link Fields#bytes} counts it. The document that reaches the limit is the last. */
public final class ReadLimit {
    /** What the bus's own reads may hold at a time. */
    public static final long BYTES = 4 << 20;

    /** What a listing for the application may hold. It is room for the most records of an ordinary size. */
    public static final long LISTING_BYTES = 24 << 20;

    private ReadLimit() {}

    /** Takes items until they run out or reach the limit. */
    public static <T> List<T> take(Iterator<T> items, Function<T, Map<String, Object>> document, long mostBytes) {
        List<T> taken = new ArrayList<>();
        for (long bytes = 0; bytes < mostBytes && items.hasNext(); ) {
            T item = items.next();
            taken.add(item);
            bytes += Fields.bytes(document.apply(item));
        }
        return taken;
    }

    /** Returns whether a read reached the limit, so that more may follow it. */
    public static <T> boolean isReached(List<T> items, Function<T, Map<String, Object>> document, long mostBytes) {
        return items.stream().map(document).mapToLong(Fields::bytes).sum() >= mostBytes;
    }
}
