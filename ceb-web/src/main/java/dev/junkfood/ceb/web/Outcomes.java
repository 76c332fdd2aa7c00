package dev.junkfood.ceb.web;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.web.internal.Json;
import dev.junkfood.ceb.web.internal.Mount;
import dev.junkfood.web.ErrorResponse;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.core.JsonGenerator;

/** Answers with an outcome, as a caller may see it. */
final class Outcomes {
    private Outcomes() {}

    static void sent(Bus bus, Outcome outcome, Mount mount, HttpServletResponse response) throws IOException {
        switch (outcome.status()) {
            case INVALID, REFUSED -> rejection(outcome).orElseThrow().send(response);
            case PERFORMED -> Json.send(response, 200, json -> write(json, bus, outcome));
            case QUEUED -> {
                outcome.report().ifPresent(saved -> response.setHeader("Location", mount.locationOf(outcome.id())));
                Json.send(response, 202, json -> write(json, bus, outcome));
            }
        }
    }

    static void found(CommandReport report, HttpServletResponse response) throws IOException {
        Json.send(response, 200, json -> Json.report(json, withoutFailure(report)));
    }

    /** Returns the error for an invalid or refused command, and nothing for any other. */
    static Optional<ErrorResponse> rejection(Outcome outcome) {
        return outcome.status() == Outcome.Status.INVALID
                ? Optional.of(invalid(outcome.violations()))
                : outcome.refusal().map(refusal -> ErrorResponse.of(409, refusal.code(), refusal.message()));
    }

    private static ErrorResponse invalid(List<Violation> violations) {
        ErrorResponse answer =
                ErrorResponse.of(422, "Invalid", "The command is not valid. Correct the fields under \"errors\".");
        for (Violation violation : violations) {
            answer = answer.withFieldError(violation.field(), violation.message());
        }
        return answer;
    }

    private static void write(JsonGenerator json, Bus bus, Outcome outcome) {
        CommandReport report = outcome.report().orElse(null);
        json.writeStringProperty("status", outcome.status().toString());
        if (report != null) {
            Json.record(json, "command", withoutFailure(report).command());
            Json.records(json, "events", report.events());
            return;
        }
        // An executor of the application's answered. Nothing is stored, so there is no data with its secrets taken out.
        json.writeName("command");
        writeType(json, bus, outcome.command(Command.class));
        json.writeArrayPropertyStart("events");
        outcome.events(Event.class).forEach(event -> writeType(json, bus, event));
        json.writeEndArray();
    }

    private static void writeType(JsonGenerator json, Bus bus, Object message) {
        json.writeStartObject()
                .writeStringProperty("_type", bus.nameOf(message.getClass()))
                .writeEndObject();
    }

    /** A refusal is meant for the caller. Any other error is an exception's class and message, which are not. */
    private static CommandReport withoutFailure(CommandReport report) {
        CommandRecord command = report.command();
        if (command.status() == CommandStatus.REFUSED || command.error().isEmpty()) {
            return report;
        }
        Map<String, Object> fields = new LinkedHashMap<>(command.fields());
        fields.remove("error");
        return new CommandReport(new CommandRecord(fields), report.events());
    }
}
