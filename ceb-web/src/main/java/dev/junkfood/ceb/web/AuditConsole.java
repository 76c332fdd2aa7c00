package dev.junkfood.ceb.web;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.audit.Erasure;
import dev.junkfood.ceb.audit.ErasureReport;
import dev.junkfood.ceb.web.internal.Erasures;
import dev.junkfood.ceb.web.internal.Failures;
import dev.junkfood.ceb.web.internal.Methods;
import dev.junkfood.ceb.web.internal.Mount;
import dev.junkfood.ceb.web.internal.Query;
import dev.junkfood.ceb.web.internal.console.Pages;
import dev.junkfood.web.App;
import dev.junkfood.web.CrossSiteCheck;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Pages on which people search, read and verify the audit log, and resolve what is stuck. Mount it under any
 * path; the {@link AuditApi} is under its {@code /api}. It runs no script and loads nothing from elsewhere. Immutable.
 */
public final class AuditConsole implements App {
    private final Function<HttpServletRequest, @Nullable String> origins;
    private final Predicate<HttpServletRequest> mayRead;
    private final Predicate<HttpServletRequest> mayChange;
    private final Predicate<HttpServletRequest> mayErase;
    private final AuditLog log;
    private final Consumer<ErasureReport> afterErasure;
    private final CrossSiteCheck crossSite;
    private final AuditApi api;
    private final Pages pages;

    private AuditConsole(Builder setup) {
        origins = Access.required(setup.origins, "origin(...)", "who is asking");
        mayRead = Access.required(setup.mayRead, "allow(...)", "who may read the audit log");
        mayChange = setup.mayChange;
        mayErase = setup.mayErase;
        log = setup.bus.audit();
        afterErasure = setup.afterErasure;
        crossSite = setup.crossSite;
        api = AuditApi.of(setup.bus.audit(), request -> {
            Access.originOf(request, origins);
            return mayRead.test(request);
        });
        pages = new Pages(setup.bus, setup.title);
    }

    /** Starts setting up a console. It needs {@code origin} and {@code allow}: neither has a default. */
    public static Builder builder(Bus bus) {
        return new Builder(requireNonNull(bus, "bus"));
    }

    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Mount mount = Mount.of(request);
        if (mount.name().equals("api/erasures")) {
            eraseThroughApi(request, response);
            return;
        } else if ((mount.name() + "/").startsWith("api/")) {
            api.handle(mount.name().replaceFirst("^api/?", ""), request, response);
            return;
        }
        try {
            String origin = Access.originOf(request, origins);
            Access.check(mayRead.test(request), "read the audit log");
            if (Pages.erases(mount)) {
                Access.check(mayErase.test(request), "erase from the audit log");
            }
            if (request.getMethod().equals("POST") && Pages.erases(mount)) {
                crossSite.check(request);
                pages.erase(origin, request, response);
            } else if (request.getMethod().equals("POST") && Pages.takesPosts(mount)) {
                crossSite.check(request);
                Access.check(mayChange.test(request), "change the queue or a subscription");
                pages.change(mount, origin, request, response);
            } else {
                pages.show(mount, mayChange.test(request), mayErase.test(request), request, response);
            }
        } catch (RuntimeException failure) {
            pages.showFailure(mount, failure, request, response);
        }
    }

    private void eraseThroughApi(HttpServletRequest request, HttpServletResponse response) throws IOException {
        try {
            String origin = Access.originOf(request, origins);
            Access.check(mayRead.test(request) && mayErase.test(request), "erase from the audit log");
            Methods.require(request, List.of("POST"));
            crossSite.check(request);
            Query form = Query.read(request, Erasures.REQUEST);
            Erasure erasure = Erasures.read(form);
            String reason = form.required("reason");
            ErasureReport report = Failures.answering(() -> log.erase(erasure, origin, reason));
            afterErasure.accept(report);
            Erasures.send(response, report);
        } catch (RuntimeException failure) {
            Failures.answerOrRethrow(failure, response).send(response);
        }
    }

    /** Sets up an {@link AuditConsole}. Not thread-safe. The functions that it is given are called from many threads. */
    public static final class Builder {
        private final Bus bus;
        private @Nullable Function<HttpServletRequest, @Nullable String> origins;
        private @Nullable Predicate<HttpServletRequest> mayRead;
        private Predicate<HttpServletRequest> mayChange = request -> true;
        private Predicate<HttpServletRequest> mayErase = request -> false;
        private Consumer<ErasureReport> afterErasure = report -> {};
        private CrossSiteCheck crossSite = new CrossSiteCheck();
        private String title = "Audit log";

        private Builder(Bus bus) {
            this.bus = bus;
        }

        /**
         * Says who is asking, such as {@code HttpServletRequest::getRemoteUser}. It is recorded with each change. Null or blank means nobody: 403.
         */
        public Builder origin(Function<HttpServletRequest, @Nullable String> ofRequest) {
            origins = requireNonNull(ofRequest, "ofRequest");
            return this;
        }

        /** Says whether a request may use the console and its API, which show the whole log. False gives 403. */
        public Builder allow(Predicate<HttpServletRequest> rule) {
            mayRead = requireNonNull(rule, "rule");
            return this;
        }

        /** Says which of the allowed requests may also act on the queue and on subscriptions. By default all of them may. */
        public Builder allowChanges(Predicate<HttpServletRequest> rule) {
            mayChange = requireNonNull(rule, "rule");
            return this;
        }

        /** Says which of the allowed requests may also erase, on the pages and through the API. By default none of them may. */
        public Builder allowErasure(Predicate<HttpServletRequest> rule) {
            mayErase = requireNonNull(rule, "rule");
            return this;
        }

        /** Runs after an erasure through the API and before its answer, such as to wait for a read model. By default nothing does. */
        public Builder afterErasure(Consumer<ErasureReport> action) {
            afterErasure = requireNonNull(action, "action");
            return this;
        }

        /** Sets the check on browsers' posts. By default no other origin's pages are trusted. */
        public Builder crossSiteCheck(CrossSiteCheck check) {
            crossSite = requireNonNull(check, "check");
            return this;
        }

        /** Sets the name at the top of each page: "Audit log" by default. */
        public Builder title(String name) {
            title = requireNonNull(name, "name");
            return this;
        }

        /**
         * Makes the console.
         *
         * @throws IllegalStateException if it has no origin or no access rule
         */
        public AuditConsole build() {
            return new AuditConsole(this);
        }
    }
}
