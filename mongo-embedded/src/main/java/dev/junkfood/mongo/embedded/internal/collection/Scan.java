package dev.junkfood.mongo.embedded.internal.collection;

import dev.junkfood.mongo.embedded.internal.bson.CommandError;
import dev.junkfood.mongo.embedded.internal.bson.SortKeys;
import dev.junkfood.mongo.embedded.internal.query.Filter;
import dev.junkfood.mongo.embedded.internal.query.Ordering;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows that match a filter, in order. It reads no further than it is asked to, and may be paused between rows. */
public final class Scan {
    private final Filter filter;
    private final Ordering sort;
    private final Runnable onExamined;
    private final @Nullable Set<Row> seen;
    private final Deque<Range> ranges;
    private final PriorityQueue<Head> heads = new PriorityQueue<>((a, b) -> SortKeys.ORDER.compare(a.key, b.key));
    private long skip;
    private long left;

    /** A row that waits its turn, and the range to draw from once it has gone. */
    private static final class Head {
        final byte[] key;
        final Row row;
        final @Nullable Range range;

        Head(byte[] key, Row row, @Nullable Range range) {
            this.key = key;
            this.row = row;
            this.range = range;
        }
    }

    /** A limit of 0 is no limit. */
    public Scan(Table table, Filter filter, Ordering sort, long skip, long limit, Runnable onExamined) {
        if (skip < 0) {
            throw CommandError.Code.BadValue.error("skip must not be negative");
        }
        Plan plan = Plan.choose(table, filter, sort);
        this.filter = filter;
        this.sort = sort;
        this.skip = skip;
        this.left = limit == 0 ? Long.MAX_VALUE : Math.abs(limit);
        this.onExamined = onExamined;
        this.seen = plan.repeats() ? new HashSet<>() : null;
        this.ranges = new ArrayDeque<>(plan.ranges());
        if (!plan.sorted()) {
            for (Row row = nextInTurn(); row != null; row = nextInTurn()) {
                heads.add(new Head(sort.key(row.document()), row, null));
            }
        } else if (ranges.size() > 1 && !sort.parts().isEmpty()) {
            ranges.forEach(this::draw);
            ranges.clear();
        }
    }

    @Nullable
    public Row next() {
        while (left > 0) {
            Row row = ranges.isEmpty() ? nextInOrder() : nextInTurn();
            if (row == null) {
                break;
            }
            if (skip > 0) {
                skip--;
            } else {
                left--;
                return row;
            }
        }
        return null;
    }

    public Stream<Row> stream() {
        return Stream.iterate(Optional.ofNullable(next()), Optional::isPresent, previous -> Optional.ofNullable(next()))
                .map(Optional::get);
    }

    public List<Row> toList() {
        List<Row> rows = new ArrayList<>();
        for (Row row = next(); row != null; row = next()) {
            rows.add(row);
        }
        return rows;
    }

    /** Takes the ranges one after another. */
    private @Nullable Row nextInTurn() {
        while (!ranges.isEmpty()) {
            Row row = ranges.element().next();
            if (row == null) {
                ranges.remove();
            } else {
                onExamined.run();
                if ((seen == null || seen.add(row)) && filter.matches(row.document())) {
                    return row;
                }
            }
        }
        return null;
    }

    /** Merges the ranges. A row is matched only as it leaves, since it may have changed while it waited. */
    private @Nullable Row nextInOrder() {
        for (Head head = heads.poll(); head != null; head = heads.poll()) {
            if (head.range != null) {
                draw(head.range);
            }
            if (!head.row.deleted && filter.matches(head.row.document())) {
                return head.row;
            }
        }
        return null;
    }

    private void draw(Range range) {
        Row row = range.next();
        while (row != null && seen != null && !seen.add(row)) {
            row = range.next();
        }
        if (row != null) {
            onExamined.run();
            heads.add(new Head(sort.key(row.document()), row, range));
        }
    }
}
