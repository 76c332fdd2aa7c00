package dev.junkfood.ceb;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.message.Messages;
import dev.junkfood.ceb.internal.subject.CachedSubject;
import dev.junkfood.ceb.internal.subject.HistoryReader;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A subject's committed events, typed and in version order, as they were when the history was taken. Events are read
 * from the store as they are needed, so a method may throw {@link StoreUnavailableException}, or
 * {@link UnknownTypeException} for an event whose class is gone. Thread-safe.
 */
public final class History implements Iterable<BaseEvent> {
    private final HistoryReader.Snapshot snapshot;
    private final Function<EventRecord, BaseEvent> reader;

    History(HistoryReader.Snapshot snapshot, Messages messages) {
        this.snapshot = snapshot;
        this.reader = event -> (BaseEvent) messages.read(event);
    }

    /** Returns the version of the last event, which is also their number. It reads no event. */
    public long version() {
        return snapshot.version();
    }

    /** Returns whether the subject has no events. It reads no event. */
    public boolean isEmpty() {
        return version() == 0;
    }

    /**
     * Folds the events into a state. The bus remembers the result, and next time applies only the newer events, so the
     * cost does not grow with the history.
     *
     * <p>For that, the state must be immutable, the initial state must equal the last call's, and the function must be
     * the same object and depend on its arguments alone, as {@code Stock::apply} does. A lambda that captures a variable
     * gives the right answer, but starts from the first event each time.
     */
    @SuppressWarnings("unchecked") // The remembered state came from this very function.
    public <S> S fold(S initial, BiFunction<S, ? super BaseEvent, S> apply) {
        Optional<CachedSubject.Fold> earlier =
                snapshot.cached().fold(apply, requireNonNull(initial, "initial"), version());
        S state = earlier.map(fold -> (S) fold.state()).orElse(initial);
        for (Iterator<EventRecord> events = snapshot.above(
                                earlier.map(CachedSubject.Fold::version).orElse(0L))
                        .iterator();
                events.hasNext(); ) {
            state = apply.apply(state, reader.apply(events.next()));
        }
        if (state != null && (state != initial || isValue(state))) {
            snapshot.cached().remember(new CachedSubject.Fold(apply, initial, version(), state));
        }
        return state;
    }

    /** Streams all the events, reading them a thousand at a time. */
    public Stream<BaseEvent> stream() {
        return snapshot.above(0).map(reader);
    }

    /** Reads all the events into a list. */
    public List<BaseEvent> toList() {
        return stream().toList();
    }

    @Override
    public Iterator<BaseEvent> iterator() {
        return stream().iterator();
    }

    /** A function that hands back its initial object may be changing it in place, and that must not be shared. */
    private static boolean isValue(Object state) {
        return state instanceof Record
                || state instanceof Enum<?>
                || state instanceof String
                || state instanceof Boolean
                || state instanceof Integer
                || state instanceof Long
                || state instanceof BigDecimal;
    }
}
