package dev.junkfood.ceb.internal.subscription;

/** A subscription or a listener, as the bus starts and stops it. */
public interface Subscriber {
    void start();

    /** Asks it to end after the event in progress. */
    void stop();

    /** Waits for the end, and gives up whatever it holds in the store. */
    void join(long deadline);
}
