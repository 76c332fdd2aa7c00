package dev.junkfood.ceb.binding;

/**
 * One thing that is wrong with a message.
 *
 * @param field the path to the value in the caller's own spelling, such as {@code tags[2]} or {@code address.zip}; the
 *     snake_case name if the caller did not send it; empty if the fault is in the message as a whole
 * @param message what is wrong, worded to follow the field's name; it never holds a {@link Sensitive} value
 */
public record Violation(String field, String message) {}
