package dev.junkfood.ceb.store;

/**
 * Why something was refused or failed.
 *
 * @param code a refusal's code, or the simple name of an exception's class
 * @param message the text for people, with sensitive values taken out
 */
public record Reason(String code, String message) {}
