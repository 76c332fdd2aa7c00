package dev.junkfood.ceb.audit;

import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.EventRecord;
import java.util.List;

/**
 * A command and what came of it.
 *
 * @param command the command, finished or not
 * @param events its events, in order
 */
public record CommandReport(CommandRecord command, List<EventRecord> events) {}
