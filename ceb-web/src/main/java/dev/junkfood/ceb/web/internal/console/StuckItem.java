package dev.junkfood.ceb.web.internal.console;

/**
 * A dead letter or a parked event, or a command that waits, with what an operator may do about it.
 *
 * @param action where its forms post; empty if it has none
 */
record StuckItem(Link target, String about, String error, String action, String id, String subscription) {}
