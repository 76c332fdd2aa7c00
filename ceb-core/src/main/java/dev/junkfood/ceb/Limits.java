package dev.junkfood.ceb;

import dev.junkfood.ceb.internal.message.SizeLimits;

/**
 * How large a command may be. The bus checks these before it writes. A size counts text as UTF-8, and 16 bytes for each
 * value. Immutable: each method returns new limits, and throws {@link IllegalArgumentException} outside its range, which
 * keeps a command and its events within one MongoDB document.
 */
public final class Limits {
    private static final int MIB = 1 << 20;
    private static final Limits DEFAULTS = new Limits(4 * MIB, 8 * MIB, 10_000, 32);

    private final int commandBytes;
    private final int eventBytes;
    private final int events;
    private final int depth;

    private Limits(int commandBytes, int eventBytes, int events, int depth) {
        this.commandBytes = commandBytes;
        this.eventBytes = eventBytes;
        this.events = events;
        this.depth = depth;
    }

    /** Returns the defaults: 4 MiB for a command, 8 MiB and 10,000 for its events, and a depth of 32. */
    public static Limits defaults() {
        return DEFAULTS;
    }

    /** Sets the size of a command, up to 5 MiB. */
    public Limits withCommandBytes(int most) {
        return new Limits(within("commandBytes", most, 5 * MIB), eventBytes, events, depth);
    }

    /** Sets the size of all of one command's events together, up to 10 MiB. */
    public Limits withEventBytes(int most) {
        return new Limits(commandBytes, within("eventBytes", most, 10 * MIB), events, depth);
    }

    /** Sets the number of one command's events, up to 30,000. */
    public Limits withEvents(int most) {
        return new Limits(commandBytes, eventBytes, within("events", most, 30_000), depth);
    }

    /** Sets how deeply a message's data may nest, up to 90. */
    public Limits withDepth(int most) {
        return new Limits(commandBytes, eventBytes, events, within("depth", most, 90));
    }

    int depth() {
        return depth;
    }

    SizeLimits sizes() {
        return new SizeLimits(commandBytes, eventBytes, events, new BusExceptions());
    }

    private static int within(String name, int value, int most) {
        if (value < 1 || value > most) {
            throw new IllegalArgumentException(
                    "The limit " + name + " is " + value + ", but must be from 1 to " + most + ".");
        }
        return value;
    }
}
