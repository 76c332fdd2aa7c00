package dev.junkfood.ceb.internal.message;

import static java.util.Objects.requireNonNullElse;

import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.store.EventRecord;
import java.time.Clock;
import java.time.Instant;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns commands and events into records and back. */
public final class Messages {
    private final Registry<Object> commands;
    private final Registry<Object> events;
    private final BiFunction<Object, EventRecord, @Nullable Object> attach;
    private final Clock clock;
    private final Host host;
    private final Supplier<@Nullable String> trace;

    /** {@code attach} returns an event together with its record, or null if it has another already. */
    public Messages(
            Registry<Object> commands,
            Registry<Object> events,
            BiFunction<Object, EventRecord, @Nullable Object> attach,
            Clock clock,
            Host host,
            Supplier<@Nullable String> trace) {
        this.commands = commands;
        this.events = events;
        this.attach = attach;
        this.clock = clock;
        this.host = host;
        this.trace = trace;
    }

    public Registry<Object> commands() {
        return commands;
    }

    public Registry<Object> events() {
        return events;
    }

    /** Starts a record with the fields that commands and events share. */
    public Fields newRecord(String type, int schemaVersion, Metadata metadata) {
        Instant now = Instant.ofEpochMilli(clock.millis());
        String id = metadata.id() == null ? Ids.generate(now, host) : metadata.id();
        return Fields.withId(id)
                .put("_type", type)
                .put("schema_version", schemaVersion == 1 ? null : Long.valueOf(schemaVersion))
                .put("created_at", now)
                .put("origin", metadata.origin())
                .put("correlation_id", requireNonNullElse(metadata.correlationId(), id))
                .put("trace", trace.get());
    }

    /** Every typed read comes through here, so former names and upcasters apply to all of them. */
    public Object read(EventRecord record) {
        return attached(events.named(record.type()).read(record), record);
    }

    /** Returns whether a stored event's class is registered and is not of this type, so that a reader may skip it. */
    public boolean isOfOtherType(EventRecord record, Class<?> type) {
        return events.find(record.type())
                .filter(known -> !type.isAssignableFrom(known.type))
                .isPresent();
    }

    /** Returns the event under its current name and schema, or as it is stored if its class is gone. */
    public EventRecord current(EventRecord record) {
        MessageClass<Object> type = events.find(record.type()).orElse(null);
        if (type == null || record.schemaVersion() > type.schemaVersion) {
            return record;
        }
        boolean upcast = record.schemaVersion() < type.schemaVersion && !PersonalValues.isDataErased(record.fields());
        return new EventRecord(Fields.copyOf(record.fields())
                .put("_type", type.name)
                .put("schema_version", type.schemaVersion == 1 ? null : Long.valueOf(type.schemaVersion))
                .put("data", upcast ? type.mapper.uncheckedData(type.read(record)) : record.data())
                .build());
    }

    /** Returns the event with its record. It is a copy if the same instance has been sent before. */
    public Object attached(Object event, EventRecord record) {
        Object attached = attach.apply(event, record);
        return attached != null ? attached : read(record);
    }
}
