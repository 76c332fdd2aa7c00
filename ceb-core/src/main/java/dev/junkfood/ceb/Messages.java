package dev.junkfood.ceb;

import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.store.EventRecord;
import java.time.Clock;
import java.time.Instant;

/** Turns commands and events into records and back. */
final class Messages {
    final Registry<BaseCommand> commands;
    final Registry<BaseEvent> events;
    final Limits limits;
    private final Clock clock;
    private final Host host;
    private volatile Instant last = Instant.EPOCH;

    Messages(Registry<BaseCommand> commands, Registry<BaseEvent> events, Limits limits, Clock clock, Host host) {
        this.commands = commands;
        this.events = events;
        this.limits = limits;
        this.clock = clock;
        this.host = host;
    }

    /** The messages of one millisecond share an instance. */
    Instant now() {
        long millis = clock.millis();
        Instant now = last;
        if (now.toEpochMilli() != millis) {
            now = Instant.ofEpochMilli(millis);
            last = now;
        }
        return now;
    }

    String idFor(SendOptions options, Instant now) {
        return options.id().orElseGet(() -> Ids.generate(now, host));
    }

    /** Every typed read comes through here, so former names and upcasters apply to all of them. */
    BaseEvent read(EventRecord record) {
        BaseEvent event = events.named(record.type()).read(record, record.data());
        event.attach(record);
        return event;
    }

    /** Returns the event under its current name and schema, or as it is stored if its class is gone. */
    EventRecord current(EventRecord record) {
        MessageClass<BaseEvent> type = events.find(record.type()).orElse(null);
        if (type == null || record.schemaVersion() > type.schemaVersion) {
            return record;
        }
        boolean upcast = record.schemaVersion() < type.schemaVersion;
        return new EventRecord(Fields.copyOf(record.fields())
                .put("_type", type.name)
                .put("schema_version", type.schemaVersion == 1 ? null : Long.valueOf(type.schemaVersion))
                .put("data", upcast ? type.shape.data(type.read(record, record.data())) : record.data())
                .build());
    }

    /** Returns the event itself, or a copy if the same instance has been sent before. */
    BaseEvent attached(BaseEvent event, EventRecord record) {
        return event.attach(record) ? event : read(record);
    }
}
