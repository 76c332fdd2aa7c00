package dev.junkfood.ceb.subscription;

import dev.junkfood.ceb.store.Reason;

/**
 * An event that a subscription gave up on and went past.
 *
 * @param eventId the event's id
 * @param position its position
 * @param type its stored name
 * @param attempts how often it has been tried
 * @param error the last failure
 * @param retrying whether an operator has asked for another attempt that is yet to be made
 */
public record ParkedEvent(String eventId, long position, String type, int attempts, Reason error, boolean retrying) {}
