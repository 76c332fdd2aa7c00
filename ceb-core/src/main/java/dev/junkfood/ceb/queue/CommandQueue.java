package dev.junkfood.ceb.queue;

import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.List;

/** The queue as an operator sees it. Thread-safe. Every method may throw {@link StoreUnavailableException}. */
public interface CommandQueue {
    /** Returns how many commands wait for a worker, now or in the future. */
    long size();

    /** Returns how many commands are out of attempts. */
    long deadLetterCount();

    /** Lists waiting commands, the next to run first. */
    List<CommandRecord> waiting(int skip, int limit);

    /** Lists dead letters, the oldest first, each with its attempts and its last error. */
    List<CommandRecord> deadLetters(int skip, int limit);

    /**
     * Puts a dead letter at the back of the queue with a new set of attempts. The request is itself recorded, as the
     * command {@code ceb.dead_letter_retry}.
     *
     * @param origin who asks
     * @return false if no dead letter has this id
     */
    boolean retry(String commandId, String origin);

    /**
     * Finishes a dead letter as {@code discarded}. The request is itself recorded, as the command
     * {@code ceb.dead_letter_discard}.
     *
     * @param origin who asks
     * @return false if no dead letter has this id
     */
    boolean discard(String commandId, String origin);
}
