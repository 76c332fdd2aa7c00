package dev.junkfood.ceb.web.internal.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.audit.Erasure;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.web.internal.Erasures;
import dev.junkfood.ceb.web.internal.Failures;
import dev.junkfood.ceb.web.internal.Json;
import dev.junkfood.ceb.web.internal.Methods;
import dev.junkfood.ceb.web.internal.Mount;
import dev.junkfood.ceb.web.internal.Query;
import dev.junkfood.web.ErrorResponse;
import dev.junkfood.web.HttpException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Finds the page that a request asks for, and sends it with the console's frame and headers. */
public final class Pages {
    private static final String POLICY =
            "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
    private static final Map<String, String> FILES = Map.of("console.css", "text/css", "icon.svg", "image/svg+xml");

    private final Templates templates = new Templates();
    private final Bus bus;
    private final String title;

    public Pages(Bus bus, String title) {
        this.bus = bus;
        this.title = title;
    }

    public static boolean takesPosts(Mount mount) {
        return List.of("/queue", "/subscriptions", "/health").contains(mount.path());
    }

    public void show(
            Mount mount, boolean mayChange, boolean mayErase, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        Methods.require(request, (takesPosts(mount) || erases(mount)) ? List.of("GET", "HEAD", "POST") : Methods.READ);
        String type = FILES.get(mount.name());
        if (type != null) {
            send(response, type, Templates.file(mount.name()));
            response.setHeader("Cache-Control", "private, max-age=600");
        } else if (mount.path().isEmpty()
                || (mount.path().length() > 1
                        && mount.path().endsWith("/")
                        && !mount.name().contains("/"))) {
            // Relative links resolve only from "/audit/" and "/audit/queue", not from "/audit" or "/audit/queue/".
            String target = mount.path().isEmpty()
                    ? "./" + mount.base().substring(mount.base().lastIndexOf('/') + 1) + "/"
                    : "../" + Mount.encode(mount.name());
            redirect(response, target + (request.getQueryString() == null ? "" : "?" + request.getQueryString()));
        } else {
            View view = view(mount, mayChange, request);
            if (view.model() instanceof ErasurePage page && page.underWay()) {
                response.setHeader("Refresh", "2");
            }
            send(response, mount, view, mayErase);
        }
    }

    public void change(Mount mount, String origin, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        Query form = Query.read(request, List.of("action", "id", "subscription"));
        redirect(
                response,
                mount.name() + "?done=" + Action.carryOut(bus, mount.name().equals("subscriptions"), form, origin));
    }

    public void showFailure(
            Mount mount, RuntimeException failure, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        ErrorResponse error = failure instanceof DamagedRecordException
                ? ErrorResponse.of(500, "DamagedRecord", String.valueOf(failure.getMessage()))
                : Failures.answerOrRethrow(failure, response);
        if (error.status() == 405
                || !String.valueOf(request.getHeader("Accept")).contains("text/html")) {
            error.send(response);
            return;
        }
        String heading = switch (error.status()) {
            case 403 -> "Not allowed";
            case 404 -> "Not found";
            case 500 -> "A record is damaged";
            case 503 -> "The database is not answering";
            default -> "That request cannot be answered";
        };
        response.setStatus(error.status());
        if (error.status() == 503) {
            response.setHeader("Retry-After", "5");
        }
        send(
                response,
                mount,
                new View(
                        "failure",
                        View.Section.TIMELINE,
                        heading,
                        new Failure(error.status(), heading, error.message(), root(mount))),
                false);
    }

    /** Returns whether it is the page on which an erasure is chosen and asked for. */
    public static boolean erases(Mount mount) {
        return mount.path().equals("/erase");
    }

    /** Queues an erasure, and redirects to its progress. */
    public void erase(String origin, HttpServletRequest request, HttpServletResponse response) throws IOException {
        Query form = Query.read(request, Erasures.REQUEST);
        Erasure erasure = Erasures.read(form);
        String reason = form.required("reason");
        redirect(
                response,
                "erasure?id="
                        + Mount.encode(Failures.answering(() -> bus.audit().queueErasure(erasure, origin, reason))));
    }

    private View view(Mount mount, boolean mayChange, HttpServletRequest request) throws IOException {
        AuditLog log = bus.audit();
        return switch (mount.path()) {
            case "/" -> TimelinePage.of(log, Query.read(request, TimelinePage.PARAMETERS));
            case "/command" -> RecordPage.command(log, only("id", request));
            case "/event" -> RecordPage.event(log, only("id", request));
            case "/subject" -> HistoryPage.subject(log, only("name", request));
            case "/correlation" -> HistoryPage.correlation(log, only("id", request));
            case "/queue" -> QueuePage.of(bus, Query.read(request, List.of("done", "status", "after")), mayChange);
            case "/subscriptions" -> SubscriptionsPage.of(bus, Query.read(request, List.of("done")), mayChange);
            case "/health" -> HealthPage.of(bus, Query.read(request, List.of("done")), mayChange);
            case "/verify" -> VerifyPage.of(log, Query.read(request, List.of("run", "head")));
            case "/erase" -> ErasePage.of(log, Query.read(request, Erasures.TERMS));
            case "/erasure" -> ErasurePage.of(log, only("id", request));
            default -> throw new HttpException(404, "NotFound", "The console has no such page.");
        };
    }

    private static String only(String name, HttpServletRequest request) throws IOException {
        return Query.read(request, List.of(name)).required(name);
    }

    private void send(HttpServletResponse response, Mount mount, View view, boolean mayErase) throws IOException {
        List<Link> navigation = Stream.of(View.Section.values())
                .filter(section -> mayErase || section != View.Section.ERASE)
                .map(section -> new Link(section.label, section.href, section == view.section()))
                .toList();
        Frame frame = new Frame(
                title, view.heading(), root(mount), navigation, templates.render(view.template(), view.model()));
        send(response, "text/html", templates.render("frame", frame));
    }

    /** Returns the way up to the mount, which only a mistyped address needs. */
    private static String root(Mount mount) {
        return "../"
                .repeat((int) mount.path().chars().skip(1).filter(c -> c == '/').count());
    }

    private static void send(HttpServletResponse response, String type, String text) throws IOException {
        response.setContentType(type + ";charset=utf-8");
        response.setHeader("Content-Security-Policy", POLICY);
        // With "no-referrer", browsers would post with "Origin: null", which the cross-site check refuses.
        response.setHeader("Referrer-Policy", "same-origin");
        Json.keepPrivate(response);
        response.getOutputStream().write(text.getBytes(UTF_8));
    }

    private static void redirect(HttpServletResponse response, String relative) {
        response.setStatus(HttpServletResponse.SC_SEE_OTHER);
        response.setHeader("Location", relative);
    }

    record Frame(String title, String heading, String root, List<Link> navigation, String content) {}

    record Failure(int status, String heading, String message, String root) {}
}
