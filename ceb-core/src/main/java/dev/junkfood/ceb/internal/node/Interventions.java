package dev.junkfood.ceb.internal.node;

import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Records an operator's action as a command: saved first, then done, then committed with its outcome. */
public interface Interventions {
    /** Runs the action, which returns false if there was nothing to act on, and returns what it returned. */
    boolean record(
            String type,
            Map<String, Object> data,
            String origin,
            @Nullable String correlationId,
            BooleanSupplier action);
}
