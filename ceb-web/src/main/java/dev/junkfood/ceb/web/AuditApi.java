package dev.junkfood.ceb.web;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.audit.Erasure;
import dev.junkfood.ceb.audit.ExportFormat;
import dev.junkfood.ceb.audit.Listing;
import dev.junkfood.ceb.audit.Problem;
import dev.junkfood.ceb.audit.Verification;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.web.internal.Erasures;
import dev.junkfood.ceb.web.internal.Failures;
import dev.junkfood.ceb.web.internal.Json;
import dev.junkfood.ceb.web.internal.Methods;
import dev.junkfood.ceb.web.internal.Mount;
import dev.junkfood.ceb.web.internal.Query;
import dev.junkfood.web.App;
import dev.junkfood.web.ErrorResponse;
import dev.junkfood.web.HttpException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The audit log as JSON: {@code events}, {@code commands}, {@code unfinished}, {@code verify}, {@code export}, {@code personal} and {@code erasures}. It
 * only reads. The {@link AuditConsole} has one under its {@code /api}. Errors have {@link ErrorResponse}'s shape.
 * Immutable.
 */
public final class AuditApi implements App {
    private static final int DEFAULT_LIMIT = 100;
    private static final Pattern ONE =
            Pattern.compile("commands/(?<command>.+)|erasures/(?<erasure>.+)|events/(?<event>.+?)(?<cause>/command)?");

    private final AuditLog log;
    private final Predicate<HttpServletRequest> mayRead;

    private AuditApi(AuditLog log, Predicate<HttpServletRequest> mayRead) {
        this.log = log;
        this.mayRead = mayRead;
    }

    /** Makes the API. A request that the rule allows can read the whole log, and any other gets 403. */
    public static AuditApi of(AuditLog log, Predicate<HttpServletRequest> rule) {
        return new AuditApi(requireNonNull(log, "log"), requireNonNull(rule, "rule"));
    }

    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response) throws IOException {
        handle(Mount.of(request).name(), request, response);
    }

    void handle(String route, HttpServletRequest request, HttpServletResponse response) throws IOException {
        try {
            Access.check(mayRead.test(request), "read the audit log");
            Methods.require(request, Methods.READ);
            switch (route) {
                case "events" -> send(response, log.events(listed(request, RecordKind.EVENT)));
                case "commands" -> send(response, log.commands(listed(request, RecordKind.COMMAND)));
                case "unfinished" ->
                    send(response, unfinished(Query.read(request, List.of("status", "after", "limit"))));
                case "verify" ->
                    send(
                            response,
                            log.verify(Query.read(request, List.of("head")).verifyOptions()));
                case "export" -> export(request, response);
                case "personal" ->
                    personal(Query.read(request, List.of("person")).required("person"), response);
                case "erasures/preview" -> preview(Erasures.read(Query.read(request, Erasures.TERMS)), response);
                default -> one(route, request, response);
            }
        } catch (RuntimeException failure) {
            Failures.answerOrRethrow(failure, response).send(response);
        }
    }

    private static AuditQuery listed(HttpServletRequest request, RecordKind kind) throws IOException {
        Query query = Query.read(request, Query.FILTERS);
        AuditQuery paged = query.matching(kind)
                .after(query.number("after", 0, Long.MAX_VALUE, 0))
                .limit(limit(query));
        return query.newestFirst(false) ? paged.newestFirst() : paged;
    }

    /** Unfinished commands have no place in the ledger yet, so their cursor is a count. */
    private Listing<CommandRecord> unfinished(Query query) {
        int skip = (int) query.number("after", 0, Integer.MAX_VALUE, 0);
        List<CommandRecord> items =
                log.unfinishedCommands(query.status(false).orElse(CommandStatus.QUEUED), skip, limit(query));
        return new Listing<>(items, (long) skip + items.size());
    }

    private static int limit(Query query) {
        return (int) query.number("limit", 1, AuditQuery.MAX_LIMIT, DEFAULT_LIMIT);
    }

    private void one(String route, HttpServletRequest request, HttpServletResponse response) throws IOException {
        Matcher parts = ONE.matcher(route);
        if (!parts.matches()) {
            throw new HttpException(
                    404,
                    "NotFound",
                    "The audit API has no such route. Use events, events/{id},"
                            + " events/{id}/command, commands, commands/{id}, unfinished, verify, export, personal, erasures/preview or erasures/{id}.");
        }
        Query.read(request, List.of());
        if (parts.group("erasure") != null) {
            Erasures.send(response, Erasures.find(log, parts.group("erasure")));
            return;
        }
        String id = parts.group("command");
        if (id != null) {
            send(response, log.command(id).orElseThrow(() -> missing("No command has the id \"" + id + "\".")));
            return;
        }
        String eventId = parts.group("event");
        EventRecord event = log.event(eventId).orElseThrow(() -> missing("No event has the id \"" + eventId + "\"."));
        if (parts.group("cause") == null) {
            Json.send(response, 200, json -> Json.record(json, "event", event));
        } else {
            send(
                    response,
                    log.commandOf(event)
                            .orElseThrow(() -> missing("The event \"" + eventId + "\" has no command on record.")));
        }
    }

    private void personal(String person, HttpServletResponse response) throws IOException {
        List<MessageRecord> records = Failures.answering(() -> log.dataOf(person));
        Json.send(response, 200, json -> {
            Json.records(
                    json,
                    "commands",
                    records.stream().filter(CommandRecord.class::isInstance).toList());
            Json.records(
                    json,
                    "events",
                    records.stream().filter(EventRecord.class::isInstance).toList());
        });
    }

    private void preview(Erasure erasure, HttpServletResponse response) throws IOException {
        Erasures.send(response, Failures.answering(() -> log.preview(erasure)));
    }

    private void export(HttpServletRequest request, HttpServletResponse response) throws IOException {
        ExportFormat format = Query.read(request, List.of("format"))
                        .choice("format", List.of("jsonl", "csv"))
                        .filter("csv"::equals)
                        .isPresent()
                ? ExportFormat.CSV
                : ExportFormat.JSONL;
        response.setContentType(format == ExportFormat.CSV ? "text/csv;charset=utf-8" : "application/x-ndjson");
        response.setHeader(
                "Content-Disposition",
                "attachment; filename=\"audit." + format.name().toLowerCase(Locale.ROOT) + "\"");
        Json.keepPrivate(response);
        if (!request.getMethod().equals("HEAD")) {
            log.export(format, response.getOutputStream());
        }
    }

    private static void send(HttpServletResponse response, Listing<? extends MessageRecord> listing)
            throws IOException {
        Json.send(response, 200, json -> {
            Json.records(json, "items", listing.items());
            json.writeNumberProperty("next", listing.next());
        });
    }

    private static void send(HttpServletResponse response, CommandReport report) throws IOException {
        Json.send(response, 200, json -> Json.report(json, report));
    }

    private static void send(HttpServletResponse response, Verification result) throws IOException {
        Json.send(response, 200, json -> {
            json.writeBooleanProperty("ok", result.ok()).writeNumberProperty("records", result.records());
            if (result.erasedRecords() > 0) {
                json.writeNumberProperty("erased_records", result.erasedRecords())
                        .writeNumberProperty("erased_values", result.erasedValues());
            }
            if (result.ok()) {
                json.writeStringProperty("head", result.head());
                return;
            }
            json.writeNumberProperty("problem_count", result.problemCount()).writeArrayPropertyStart("problems");
            for (Problem problem : result.problems()) {
                json.writeStartObject()
                        .writeStringProperty("id", problem.id())
                        .writeStringProperty("problem", problem.message())
                        .writeStringProperty("kind", problem.kind().name().toLowerCase(Locale.ROOT))
                        .writeStringProperty("change", problem.change().name().toLowerCase(Locale.ROOT))
                        .writeEndObject();
            }
            json.writeEndArray();
        });
    }

    private static HttpException missing(String message) {
        return new HttpException(404, "NotFound", message);
    }
}
