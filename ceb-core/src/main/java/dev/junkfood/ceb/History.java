package dev.junkfood.ceb;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.message.Messages;
import dev.junkfood.ceb.internal.subject.FoldKey;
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
 * {@link UnknownTypeException} for an event whose class is gone. The methods that take a type give events as they were
 * sent. The others give {@link BaseEvent}s, among which a record is {@linkplain Event#unwrap wrapped}. Thread-safe.
 */
public final class History implements Iterable<BaseEvent> {
    private final HistoryReader.Snapshot snapshot;
    private final Messages messages;
    private final Function<EventRecord, BaseEvent> reader;

    History(HistoryReader.Snapshot snapshot, Messages messages, Function<EventRecord, Object> reader) {
        this.messages = messages;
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
                requireNonNull(initial, "initial"),
                new FoldKey(apply, WrappedEvent.class),
                (state, event) -> apply.apply(state, reader.apply(event)));
    }

    /**
     * Folds the events of one type, such as a sealed interface, and skips those of other registered classes. It is
     * remembered as {@link #fold(Object, BiFunction)} is.
     */
    public <E extends Event, S> S fold(Class<E> type, S initial, BiFunction<S, ? super E, S> apply) {
        return snapshot.fold(
                requireNonNull(initial, "initial"),
                new FoldKey(apply, requireNonNull(type, "type")),
                (state, event) -> messages.isOfOtherType(event, type) ? state : apply.apply(state, read(event, type)));
    }

    /** Streams all the events, reading up to a thousand or 4 MiB of them at a time. */
    public Stream<BaseEvent> stream() {
        return snapshot.above(0).map(reader);
    }

    /** Streams the events of one type, and skips those of other registered classes. */
    public <E extends Event> Stream<E> stream(Class<E> type) {
        return snapshot.above(0)
                .filter(event -> !messages.isOfOtherType(event, type))
                .map(event -> read(event, type));
    }

    /** Reads all the events into a list. */
    public List<BaseEvent> toList() {
        return stream().toList();
    }

    @Override
    public Iterator<BaseEvent> iterator() {
        return stream().iterator();
    }

    private <E> E read(EventRecord event, Class<E> type) {
        return type.cast(Event.unwrap(reader.apply(event)));
    }
}
