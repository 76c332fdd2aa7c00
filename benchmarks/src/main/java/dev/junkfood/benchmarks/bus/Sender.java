package dev.junkfood.benchmarks.bus;

/** One side of a comparison, on an empty store. */
interface Sender extends AutoCloseable {
    /** Sends a numbered command and waits for its outcome. It throws if the command fails. */
    void send(long number);

    /** Throws unless an invalid command is rejected. A side that does not validate has nothing to check. */
    default void checkValidation() {}

    /** Returns whether the background has done all its work for so many commands. */
    default boolean hasCaughtUp(long count) {
        return true;
    }

    /** Returns how many events the subscriber was given up on. The time of such a run says nothing. */
    default long missedEvents() {
        return 0;
    }

    /** Throws unless the store holds every record of so many commands. */
    void checkStored(long count);

    @Override
    default void close() {}

    static void checkRejected(Runnable invalidSend) {
        try {
            invalidSend.run();
        } catch (RuntimeException rejected) {
            return;
        }
        throw new IllegalStateException("A side accepted an invalid command.");
    }
}
