package dev.junkfood.ceb.mongo;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * The part of a batch that goes in one call. Each call has the whole timeout, so a batch of any size gets through a link
 * that can carry one piece in that time.
 *
 * @param offset the place of its first item in the batch
 */
record Piece<T>(int offset, List<T> items, long bytes) {
    private static final long MOST_BYTES = 256 << 10;

    /** An item that is larger than a piece goes alone. */
    static <T> List<Piece<T>> split(List<T> batch, ToLongFunction<T> size) {
        List<Piece<T>> pieces = new ArrayList<>(1);
        int start = 0;
        long bytes = 0;
        for (int i = 0; i < batch.size(); i++) {
            long more = size.applyAsLong(batch.get(i));
            if (i > start && bytes + more > MOST_BYTES) {
                pieces.add(new Piece<>(start, batch.subList(start, i), bytes));
                start = i;
                bytes = 0;
            }
            bytes += more;
        }
        if (start < batch.size()) {
            pieces.add(new Piece<>(start, batch.subList(start, batch.size()), bytes));
        }
        return pieces;
    }
}
