package dev.junkfood.ceb;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.subject.HistoryReader;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.Iterator;
import java.util.List;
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

    History(HistoryReader.Snapshot snapshot, Function<EventRecord, Object> reader) {
        this.snapshot = snapshot;
        this.reader = reader.andThen(BaseEvent.class::cast);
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
     * <p>For that, the initial state must equal the last call's, and the function must be the same object, depend on its
     * arguments alone, and leave the initial state unchanged, as {@code Stock::apply} does. Otherwise, or if the caller has
     * changed the state that it got, the answer is still right but the fold starts from the first event.
     */
    public <S> S fold(S initial, BiFunction<S, ? super BaseEvent, S> apply) {
        return snapshot.fold(
                requireNonNull(initial, "initial"), apply, (state, event) -> apply.apply(state, reader.apply(event)));
    }

    /** Streams all the events, reading up to a thousand or 4 MiB of them at a time. */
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
}
