package dev.junkfood.ceb.spring.internal.observability;

import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.tracing.Tracing;
import io.micrometer.tracing.TraceContext;
import io.micrometer.tracing.Tracer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Stores a trace as a W3C {@code traceparent}, whatever the application propagates. Baggage is left out, since the log is for ever. */
final class MicrometerTracing implements Tracing {
    private static final Pattern TRACEPARENT = Pattern.compile("00-([0-9a-f]{32})-([0-9a-f]{16})-[0-9a-f]([0-9a-f])");

    private final Tracer tracer;

    MicrometerTracing(Tracer tracer) {
        this.tracer = tracer;
    }

    @Override
    public @Nullable String current() {
        TraceContext context = tracer.currentTraceContext().context();
        if (context == null || context.traceId().matches("0*")) {
            return null;
        }
        String id = context.traceId();
        return "00-" + "0".repeat(Math.max(0, 32 - id.length())) + id + "-" + context.spanId()
                + (Boolean.TRUE.equals(context.sampled()) ? "-01" : "-00");
    }

    @Override
    public Span performing(CommandRecord command) {
        return start("perform " + command.type(), command);
    }

    @Override
    public Span handling(String subscription, EventRecord event) {
        return start(subscription + " handles " + event.type(), event);
    }

    private Span start(String name, MessageRecord record) {
        var builder =
                tracer.spanBuilder().name(name).tag("ceb.type", record.type()).tag("ceb.id", record.id());
        Matcher parent = TRACEPARENT.matcher(record.trace().orElse(""));
        if (parent.matches()) {
            builder = builder.setParent(tracer.traceContextBuilder()
                    .traceId(parent.group(1))
                    .spanId(parent.group(2))
                    .sampled(Integer.parseInt(parent.group(3), 16) % 2 == 1)
                    .build());
        }
        var span = builder.start();
        Tracer.SpanInScope scope = tracer.withSpan(span);
        return thrown -> {
            if (thrown instanceof Refusal refusal) {
                span.tag("ceb.refusal", refusal.code());
            } else if (thrown != null) {
                span.error(new HandlerFailure(thrown));
            }
            scope.close();
            span.end();
        };
    }

    /** Stands for what a handler threw, whose message may show a sensitive value. */
    private static final class HandlerFailure extends Exception {
        private static final long serialVersionUID = 1L;

        HandlerFailure(Throwable thrown) {
            super(thrown.getClass().getName());
            setStackTrace(thrown.getStackTrace());
        }
    }
}
