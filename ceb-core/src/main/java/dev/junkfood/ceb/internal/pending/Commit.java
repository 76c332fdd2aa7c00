package dev.junkfood.ceb.internal.pending;

import dev.junkfood.ceb.store.EventRecord;
import java.util.List;

/**
 * What a performed command commits with its outcome.
 *
 * @param after the commands that hold its subjects' previous versions, if those may not be sequenced yet
 * @param cancels the ids of the queued commands that it withdraws
 * @param bytes the size of the command and of all this
 */
public record Commit(
        List<EventRecord> events, List<String> after, List<QueuedCommand> schedules, List<String> cancels, long bytes) {
    public static Commit of(EventRecord event, long bytes) {
        return new Commit(List.of(event), List.of(), List.of(), List.of(), bytes);
    }
}
