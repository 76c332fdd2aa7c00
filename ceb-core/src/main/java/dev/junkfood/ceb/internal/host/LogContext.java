package dev.junkfood.ceb.internal.host;

import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/** Puts a command's ids in the MDC, and puts back what was there. */
public record LogContext(
        @Nullable String commandId, @Nullable String correlationId) {
    private static final String COMMAND_ID = "command_id";
    private static final String CORRELATION_ID = "correlation_id";

    /** Returns the context to restore afterwards. */
    public static LogContext enter(@Nullable String commandId, String correlationId) {
        LogContext outer = new LogContext(MDC.get(COMMAND_ID), MDC.get(CORRELATION_ID));
        set(COMMAND_ID, commandId);
        set(CORRELATION_ID, correlationId);
        return outer;
    }

    public void restore() {
        set(COMMAND_ID, commandId);
        set(CORRELATION_ID, correlationId);
    }

    private static void set(String key, @Nullable String value) {
        if (value == null) {
            MDC.remove(key);
        } else {
            MDC.put(key, value);
        }
    }
}
