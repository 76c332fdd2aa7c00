package dev.junkfood.mongo.embedded.internal.collection;

import dev.junkfood.mongo.embedded.internal.bson.SortKeys;
import dev.junkfood.mongo.embedded.internal.query.Condition;
import dev.junkfood.mongo.embedded.internal.query.Filter;
import dev.junkfood.mongo.embedded.internal.query.Ordering;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The index ranges that hold every match of a filter.
 *
 * @param equalities how many of the index's leading keys the filter fixes
 * @param sorted whether each range is in the order asked for
 * @param bounded whether the ranges leave out anything beyond the equalities
 * @param repeats whether a document can turn up more than once
 */
record Plan(List<Range> ranges, int equalities, boolean sorted, boolean bounded, boolean repeats) {
    private static final int MOST_RANGES = 10_000;
    private static final int FEW = 64;
    private static final Comparator<Plan> BEST_FIRST = Comparator.comparingInt(Plan::equalities)
            .thenComparing(Plan::sorted)
            .thenComparing(Plan::bounded)
            .reversed();

    static Plan choose(Table table, Filter filter, Ordering sort) {
        List<Plan> plans = new ArrayList<>();
        for (Index index : table.indexes) {
            if (index.covers(filter)) {
                Plan plan = on(index, filter, sort);
                if (index.unique && plan.equalities() == index.order.parts().size()) {
                    return plan;
                }
                plans.add(plan);
            }
        }
        plans.sort(BEST_FIRST);
        Plan best = plans.get(0);
        // An index that narrows the search to a handful beats one that only looks better.
        List<Plan> narrow = plans.stream().filter(Plan::narrows).toList();
        if (narrow.size() > (best.narrows() ? 1 : 0)) {
            for (Plan plan : narrow) {
                if (plan.hasFewEntries()) {
                    return plan;
                }
            }
        }
        for (int i = 0; !best.narrows() && i < filter.choices.size(); i++) {
            List<Plan> branches = filter.choices.get(i).stream()
                    .map(branch -> choose(table, branch, Ordering.NONE))
                    .toList();
            Plan union = new Plan(
                    branches.stream()
                            .flatMap(branch -> branch.ranges().stream())
                            .toList(),
                    0,
                    sort.parts().isEmpty(),
                    true,
                    true);
            if (branches.stream().allMatch(Plan::narrows)
                    && (union.sorted() || !best.sorted() || union.hasFewEntries())) {
                return union;
            }
        }
        return best;
    }

    private boolean narrows() {
        return equalities > 0 || bounded;
    }

    private boolean hasFewEntries() {
        int count = 0;
        for (int i = 0; count < FEW && i < ranges.size(); i++) {
            count += ranges.get(i).count(FEW - count);
        }
        return count < FEW;
    }

    private static Plan on(Index index, Filter filter, Ordering sort) {
        List<Ordering.Part> parts = index.order.parts();
        List<byte[]> prefixes = List.of(new byte[0]);
        int fixed = 0;
        for (; fixed < parts.size(); fixed++) {
            Condition equality = filter.equality(parts.get(fixed).path());
            if (equality == null
                    || (prefixes.size() > 1
                            && (long) prefixes.size() * equality.keys.length
                                    > Math.max(MOST_RANGES, prefixes.size()))) {
                break;
            }
            List<byte[]> longer = new ArrayList<>();
            for (byte[] prefix : prefixes) {
                for (byte[] key : equality.keys) {
                    longer.add(SortKeys.join(
                            prefix, SortKeys.directed(key, parts.get(fixed).descending())));
                }
            }
            prefixes = longer;
        }
        // With arrays, two bounds can be met by two elements, and entries are not in the order of their documents.
        boolean arraysAhead = index.arrayParts.nextSetBit(fixed) >= 0;
        boolean sortsByArray = index.arrayParts.stream()
                .anyMatch(i -> sort.parts().stream()
                        .anyMatch(part -> part.path().name.equals(parts.get(i).path().name)));
        Bounds bounds = fixed < parts.size() && !arraysAhead ? Bounds.of(parts.get(fixed), filter) : Bounds.ALL;
        int direction = sort.parts().isEmpty() ? 1 : arraysAhead || sortsByArray ? 0 : direction(parts, fixed, sort);
        List<Range> ranges = new ArrayList<>(prefixes.size());
        for (byte[] prefix : prefixes) {
            ranges.add(new Range(
                    index, SortKeys.join(prefix, bounds.low), SortKeys.join(prefix, bounds.high), direction < 0));
        }
        return new Plan(
                ranges,
                fixed,
                direction != 0,
                !bounds.equals(Bounds.ALL) || index.omitsDocuments(),
                !index.arrayParts.isEmpty());
    }

    /** Returns 1 or -1 if walking a range forwards or backwards gives the sort, and 0 if neither does. */
    private static int direction(List<Ordering.Part> parts, int fixed, Ordering sort) {
        int direction = 0;
        int next = fixed;
        for (Ordering.Part wanted : sort.parts()) {
            if (parts.subList(0, fixed).stream()
                    .anyMatch(part -> part.path().name.equals(wanted.path().name))) {
                continue;
            }
            if (next == parts.size() || !parts.get(next).path().name.equals(wanted.path().name)) {
                return 0;
            }
            int needed = parts.get(next++).descending() == wanted.descending() ? 1 : -1;
            if (direction == -needed) {
                return 0;
            }
            direction = needed;
        }
        return direction == 0 ? 1 : direction;
    }

    /** The limits on one key of an index. A comparison matches only values of its own kind. */
    private static final class Bounds {
        static final Bounds ALL = new Bounds(new byte[0], SortKeys.after(new byte[0]));

        final byte[] low;
        final byte[] high;

        Bounds(byte[] low, byte[] high) {
            this.low = low;
            this.high = high;
        }

        static Bounds of(Ordering.Part part, Filter filter) {
            Bounds bounds = ALL;
            for (Condition condition : filter.conditions) {
                boolean above = condition.kind == Condition.Kind.ABOVE;
                if ((above || condition.kind == Condition.Kind.BELOW) && condition.path.name.equals(part.path().name)) {
                    byte[] key = SortKeys.directed(condition.keys[0], part.descending());
                    bounds = above != part.descending()
                            ? bounds.within(
                                    condition.inclusive ? key : SortKeys.after(key), new byte[] {(byte) (key[0] + 1)})
                            : bounds.within(new byte[] {key[0]}, condition.inclusive ? SortKeys.after(key) : key);
                }
            }
            return bounds;
        }

        private Bounds within(byte[] from, byte[] to) {
            return new Bounds(
                    SortKeys.ORDER.compare(from, low) > 0 ? from : low,
                    SortKeys.ORDER.compare(to, high) < 0 ? to : high);
        }
    }
}
