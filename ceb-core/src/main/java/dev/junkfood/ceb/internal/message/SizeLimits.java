package dev.junkfood.ceb.internal.message;

/** Holds messages to the values of {@code Limits}. */
public record SizeLimits(int commandBytes, int eventBytes, int events, ApiErrors errors) {
    public void checkCommand(String type, long bytes) {
        if (bytes > commandBytes) {
            throw errors.limitExceeded("The command " + type + " comes to " + bytes + " bytes, and the limit is "
                    + commandBytes + ". Keep large content elsewhere and send a reference to it.");
        }
    }

    public void checkEvents(String type, int count, long bytes) {
        if (count > events || bytes > eventBytes) {
            throw errors.limitExceeded("With " + type + ", the events of one commit come to " + count + " and "
                    + bytes + " bytes, and the limits are " + events + " and " + eventBytes
                    + ". Split the work over several commands.");
        }
    }
}
