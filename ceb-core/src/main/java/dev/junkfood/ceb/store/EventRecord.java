package dev.junkfood.ceb.store;

import java.util.Map;
import java.util.Optional;

/** An event as it is stored. Immutable. */
public final class EventRecord extends MessageRecord {
    /** Wraps a document, which nobody may change afterwards. */
    public EventRecord(Map<String, Object> fields) {
        super(fields);
    }

    /** Returns the id of the command that sent it; nothing if it was sent outside any command. */
    public Optional<String> commandId() {
        return optional("command_id", String.class);
    }

    /** Returns its place among all events, 1, 2, 3 and so on, or 0 until it is sequenced. */
    public long position() {
        return number("position", 0);
    }

    /** Returns its place among its subject's events, 1, 2, 3 and so on, or 0 if it has no subject. */
    public long version() {
        return number("version", 0);
    }
}
