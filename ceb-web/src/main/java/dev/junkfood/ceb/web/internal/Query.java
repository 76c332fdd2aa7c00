package dev.junkfood.ceb.web.internal;

import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.web.ErrorResponse;
import dev.junkfood.web.HttpException;
import dev.junkfood.web.Params;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A request's query. Each value is plain text, so none can be an operator; a bad one is a 400 that names it. */
public final class Query {
    /** What narrows or pages a list of commands or events. */
    public static final List<String> FILTERS = List.of(
            "type", "origin", "status", "subject", "correlation_id", "from", "until", "order", "after", "limit");

    private static final int LONGEST_SHOWN = 80;

    private final Params params;

    private Query(Params params) {
        this.params = params;
    }

    /** Refuses any other name: a misspelt filter must not pass for a search that matched everything. */
    public static Query read(HttpServletRequest request, List<String> known) throws IOException {
        Params params = Params.read(request);
        for (String name : params.toMap().keySet()) {
            if (!known.contains(name)) {
                throw bad(
                        shown(name),
                        "is not known here. "
                                + (known.isEmpty() ? "Leave it out." : "Use " + String.join(", ", known) + "."));
            }
        }
        return new Query(params);
    }

    /** An empty value, as a form sends for a field left alone, counts as absent. */
    public Optional<String> text(String name) {
        return params.text(name).filter(value -> !value.isEmpty());
    }

    public String required(String name) {
        return text(name).orElseThrow(() -> bad(name, "is missing. Add it to the request."));
    }

    public <T> Optional<T> choice(String name, List<T> choices) {
        return text(name)
                .map(value -> choices.stream()
                        .filter(choice -> String.valueOf(choice).equalsIgnoreCase(value.strip()))
                        .findFirst()
                        .orElseThrow(() -> invalid(
                                name,
                                value,
                                "one of "
                                        + choices.stream().map(String::valueOf).collect(Collectors.joining(", ")))));
    }

    public long number(String name, long least, long most, long absent) {
        String value = text(name).orElse(null);
        if (value == null) {
            return absent;
        }
        try {
            long number = Long.parseLong(value.strip());
            if (number >= least && number <= most) {
                return number;
            }
        } catch (NumberFormatException e) {
            // Answered below, as a number out of range is.
        }
        throw invalid(name, value, "a whole number from " + least + (most == Long.MAX_VALUE ? " up" : " to " + most));
    }

    /** Reads a date, or a date and time that is in UTC unless it has an offset. */
    public Optional<Instant> time(String name) {
        return text(name).map(value -> {
            // The plus of an offset arrives as a space when the caller did not escape it.
            String iso = value.strip().replaceFirst("^(.{10}) ", "$1T").replace(' ', '+');
            try {
                if (iso.matches("\\d{4}-\\d\\d-\\d\\d")) {
                    return LocalDate.parse(iso).atStartOfDay(ZoneOffset.UTC).toInstant();
                } else if (iso.matches("\\d{4}-.*")) {
                    TemporalAccessor time =
                            DateTimeFormatter.ISO_DATE_TIME.parseBest(iso, ZonedDateTime::from, LocalDateTime::from);
                    return time instanceof LocalDateTime local ? local.toInstant(ZoneOffset.UTC) : Instant.from(time);
                }
            } catch (DateTimeException e) {
                // Answered below, as text of any other form is.
            }
            throw invalid(name, value, "a time such as 2026-03-04T05:06:07Z, or a date such as 2026-03-04");
        });
    }

    public boolean newestFirst(boolean byDefault) {
        return choice("order", List.of("oldest", "newest"))
                .map("newest"::equals)
                .orElse(byDefault);
    }

    public Optional<CommandStatus> status(boolean finished) {
        return choice("status", statuses(finished));
    }

    public static List<CommandStatus> statuses(boolean finished) {
        return Stream.of(CommandStatus.values())
                .filter(status -> status.isFinished() == finished)
                .toList();
    }

    /** Returns what the filters match, with no order and no paging. */
    public AuditQuery matching(RecordKind kind) {
        if (kind == RecordKind.EVENT && text("status").isPresent()) {
            throw bad("status", "is a filter for commands: an event has no status. Leave it out.");
        }
        AuditQuery query = AuditQuery.all();
        query = text("type").map(query::type).orElse(query);
        query = text("origin").map(query::origin).orElse(query);
        query = text("subject").map(query::subject).orElse(query);
        query = text("correlation_id").map(query::correlationId).orElse(query);
        query = status(true).map(query::status).orElse(query);
        query = time("from").map(query::from).orElse(query);
        return time("until").map(query::until).orElse(query);
    }

    public VerifyOptions verifyOptions() {
        try {
            return text("head").map(VerifyOptions.defaults()::withEarlierHead).orElse(VerifyOptions.defaults());
        } catch (IllegalArgumentException e) {
            throw bad("head", "cannot be read. " + e.getMessage());
        }
    }

    private static HttpException invalid(String name, String value, String wanted) {
        return bad(name, "is \"" + shown(value) + "\", but must be " + wanted + ".");
    }

    private static HttpException bad(String name, String fault) {
        return new HttpException(ErrorResponse.of(400, "BadRequest", "The parameter \"" + name + "\" " + fault)
                .withFieldError(name, fault));
    }

    private static String shown(String text) {
        return text.length() > LONGEST_SHOWN ? text.substring(0, LONGEST_SHOWN) + "…" : text;
    }
}
