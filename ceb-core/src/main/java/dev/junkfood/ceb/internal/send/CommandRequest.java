package dev.junkfood.ceb.internal.send;

import dev.junkfood.ceb.internal.message.MessageClass;
import dev.junkfood.ceb.internal.message.Metadata;
import dev.junkfood.ceb.store.CommandRecord;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A valid command on its way to be saved.
 *
 * @param queued whether a worker is to perform it, and not the sender
 * @param parent the attempt whose {@code perform} sends it, if any
 * @param firstSend the record of an earlier, unsuccessful send that this one repeats under a new id
 */
public record CommandRequest(
        MessageClass<Object> type,
        Object command,
        List<String> subjects,
        Metadata metadata,
        boolean queued,
        @Nullable Attempt parent,
        @Nullable CommandRecord firstSend) {

    /** Returns whether the id was given, so that it may have been used before. */
    boolean hasGivenId() {
        return metadata.id() != null;
    }

    boolean needsFormatTwo() {
        return subjects.size() > 1 || type.mapper.hasPersonal();
    }

    CommandRequest withId(String id, @Nullable CommandRecord repeated) {
        return new CommandRequest(type, command, subjects, metadata.withId(id), queued, parent, repeated);
    }
}
