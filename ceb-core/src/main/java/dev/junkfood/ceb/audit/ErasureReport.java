package dev.junkfood.ceb.audit;

import dev.junkfood.ceb.store.CommandStatus;

/**
 * How far an erasure has come.
 *
 * @param id the id of its command, whose type is {@code ceb.erase}
 * @param erasure what it erases
 * @param status that command's status, which is {@code PERFORMED} once the values are gone
 * @param records how many commands and events it has recorded as erased so far
 * @param values how many values those held; a record's whole data counts as one
 */
public record ErasureReport(String id, Erasure erasure, CommandStatus status, long records, long values) {}
