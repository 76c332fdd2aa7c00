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
     * {@code ceb.dead_letter_discard}. For a waiting command whose class, schema version or key this node lacks, it does
     * what {@link #cancel} does.
     *
     * @param origin who asks
     * @return false if no dead letter has this id
     */
    boolean discard(String commandId, String origin);

    /**
     * Finishes a waiting command as {@code discarded}. The request is itself recorded, as the command
     * {@code ceb.command_cancel}.
     *
     * @param origin who asks
     * @return false if it came too late, or no waiting command has this id
     */
    default boolean cancel(String commandId, String origin) {
        throw new UnsupportedOperationException(
                getClass().getName() + " does not implement cancel. Use the one that a Bus gives.");
    }

    /**
     * Ends the attempt of a running command as if its node had died, and has that node interrupt its thread. The request is
     * itself recorded, as the command {@code ceb.command_interrupt}.
     *
     * @param origin who asks
     * @return false if no running command has this id
     */
    default boolean interrupt(String commandId, String origin) {
        throw new UnsupportedOperationException(
                getClass().getName() + " does not implement interrupt. Use the one that a Bus gives.");
    }

    /** Lists the pending rows that are set aside. */
    default List<SetAsideRow> setAside(int skip, int limit) {
        throw new UnsupportedOperationException(
                getClass().getName() + " does not implement setAside. Use the one that a Bus gives.");
    }

    /**
     * Puts a row that was set aside back as it was. The request is itself recorded, as the command {@code ceb.row_restore}.
     *
     * @param origin who asks
     * @return false if no row with this id is set aside
     * @throws IllegalStateException if it is damaged, if its signature does not verify, or if its subject has since been
     *     given the versions of its events
     */
    default boolean restore(String rowId, String origin) {
        throw new UnsupportedOperationException(
                getClass().getName() + " does not implement restore. Use the one that a Bus gives.");
    }

    /**
     * As {@link #restore}, whatever its signature, which this node replaces with its own. Use it only for a row that you
     * know to be honest, such as one that a node with no key wrote. The record says that it was not verified.
     */
    default boolean restoreUnverified(String rowId, String origin) {
        throw new UnsupportedOperationException(
                getClass().getName() + " does not implement restoreUnverified. Use the one that a Bus gives.");
    }

    /**
     * Deletes a row that was set aside, with its command and its events. The request is itself recorded, with the row's
     * digest, as the command {@code ceb.row_discard}.
     *
     * @param origin who asks
     * @return false if no row with this id is set aside
     */
    default boolean discardSetAside(String rowId, String origin) {
        throw new UnsupportedOperationException(
                getClass().getName() + " does not implement discardSetAside. Use the one that a Bus gives.");
    }
}
