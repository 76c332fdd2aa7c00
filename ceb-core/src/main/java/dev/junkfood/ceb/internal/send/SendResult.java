package dev.junkfood.ceb.internal.send;

import dev.junkfood.ceb.audit.CommandReport;
import java.util.List;
import java.util.function.Supplier;

/**
 * A command as it is on record when its send returns.
 *
 * @param events gives its events as objects, which a replay has to read first
 */
public record SendResult(CommandReport report, Supplier<List<Object>> events) {}
