package dev.junkfood.ceb.audit;

import java.util.List;

/**
 * One stretch of the answer to a query. Later writes never change it.
 *
 * @param <T> commands or events
 * @param items the records, empty at the end
 * @param next what to give {@link AuditQuery#after} for the following stretch
 */
public record Listing<T>(List<T> items, long next) {}
