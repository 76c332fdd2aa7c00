package dev.junkfood.ceb.mongo;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A few spans of time that together hold the {@code created_at} of some records. There are several, so that a sender with
 * a wrong clock or an old queued command does not make all the time in between look occupied.
 */
record TimeSpans(List<Span> spans) {
    /** Says nothing of its records, which must then be read. */
    static final TimeSpans UNKNOWN = new TimeSpans(List.of(new Span(Long.MIN_VALUE, Long.MAX_VALUE)));

    private static final int MOST = 4;

    /** Gaps under a second are not worth a span of their own. */
    private static final long SHORTEST_GAP_MILLIS = 1000;

    /** From one millisecond through another. */
    record Span(long first, long last) {
        boolean overlaps(Span other) {
            return first <= other.last && other.first <= last;
        }

        boolean contains(Span other) {
            return first <= other.first && other.last <= last;
        }
    }

    /** Covers all the given spans, and leaves out the widest gaps between them. */
    static TimeSpans covering(List<Span> parts) {
        List<Span> sorted = new ArrayList<>(parts);
        sorted.sort(Comparator.comparingLong(Span::first));
        List<Span> apart = new ArrayList<>();
        for (Span part : sorted) {
            int end = apart.size() - 1;
            if (end >= 0 && gap(apart.get(end), part) < SHORTEST_GAP_MILLIS) {
                apart.set(end, join(apart.get(end), part));
            } else {
                apart.add(part);
            }
        }
        while (apart.size() > MOST) {
            int closest = IntStream.range(1, apart.size())
                    .boxed()
                    .min(Comparator.comparingDouble(i -> gap(apart.get(i - 1), apart.get(i))))
                    .orElseThrow();
            Span later = apart.remove(closest);
            apart.set(closest - 1, join(apart.get(closest - 1), later));
        }
        return new TimeSpans(List.copyOf(apart));
    }

    /** Reads what {@link #stored()} wrote. Anything else is unknown. */
    static TimeSpans parse(@Nullable Object stored) {
        if (!(stored instanceof List<?> bounds) || bounds.isEmpty() || bounds.size() % 2 != 0) {
            return UNKNOWN;
        }
        List<Span> spans = new ArrayList<>();
        for (int i = 0; i < bounds.size(); i += 2) {
            if (!(bounds.get(i) instanceof Long first && bounds.get(i + 1) instanceof Long last) || first > last) {
                return UNKNOWN;
            }
            spans.add(new Span(first, last));
        }
        return new TimeSpans(spans);
    }

    List<Long> stored() {
        List<Long> bounds = new ArrayList<>();
        for (Span span : spans) {
            bounds.add(span.first());
            bounds.add(span.last());
        }
        return bounds;
    }

    boolean overlaps(Span window) {
        return spans.stream().anyMatch(window::overlaps);
    }

    boolean isWithin(Span window) {
        return spans.stream().allMatch(window::contains);
    }

    /** A double, because the difference of two times may not fit in a long. */
    private static double gap(Span earlier, Span later) {
        return (double) later.first() - (double) earlier.last();
    }

    private static Span join(Span earlier, Span later) {
        return new Span(earlier.first(), Math.max(earlier.last(), later.last()));
    }
}
