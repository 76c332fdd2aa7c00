package dev.junkfood.ceb.web;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.UnknownTypeException;
import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.FateUnknownException;
import dev.junkfood.ceb.web.internal.Failures;
import dev.junkfood.ceb.web.internal.Methods;
import dev.junkfood.ceb.web.internal.Mount;
import dev.junkfood.web.App;
import dev.junkfood.web.CrossSiteCheck;
import dev.junkfood.web.ErrorResponse;
import dev.junkfood.web.HttpException;
import dev.junkfood.web.Params;
import dev.junkfood.web.RequestId;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends commands over HTTP. {@code POST /{name}} binds a query, form, multipart or JSON body to a command and answers
 * with its outcome, and {@code GET /{id}} reads an outcome later. It takes the headers {@code Idempotency-Key} and
 * {@code Expected-Version}, and behind a {@link RequestId} the request's id is the correlation id. Errors have
 * {@link ErrorResponse}'s shape. Immutable.
 */
public final class CommandEndpoint implements App {
    private static final Logger LOG = LoggerFactory.getLogger(CommandEndpoint.class);

    private final Bus bus;
    private final Set<Class<? extends Command>> exposed;
    private final Function<HttpServletRequest, @Nullable String> origins;
    private final BiPredicate<HttpServletRequest, Class<? extends Command>> maySend;
    private final BiPredicate<HttpServletRequest, CommandRecord> mayReadOthers;
    private final CrossSiteCheck crossSite;
    private final Params.Reader params;

    private CommandEndpoint(Builder setup) {
        bus = setup.bus;
        exposed = Set.copyOf(setup.exposed);
        origins = Access.required(setup.origins, "origin(...)", "who is asking");
        maySend = Access.required(setup.maySend, "allowSending(...) or allow(...)", "who may send which command");
        mayReadOthers = setup.mayReadOthers;
        crossSite = setup.crossSite;
        params = setup.params;
        if (exposed.isEmpty()) {
            throw new IllegalStateException("The endpoint has no commands. List them with expose(...).");
        }
    }

    /** Starts setting up an endpoint. It needs {@code expose}, {@code origin} and {@code allowSending}: none has a default. */
    public static Builder builder(Bus bus) {
        return new Builder(requireNonNull(bus, "bus"));
    }

    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response) throws IOException {
        try {
            String origin = Access.originOf(request, origins);
            Mount mount = Mount.of(request);
            Class<? extends Command> type = exposedAs(mount.name()).orElse(null);
            if (type != null) {
                Methods.require(request, List.of("POST"));
                crossSite.check(request);
                Access.check(maySend.test(request, type), "send " + mount.name());
                SendOptions options = SendHeaders.read(request, origin);
                Outcomes.sent(bus, send(mount, params.read(request), options), mount, response);
            } else if (request.getMethod().equals("POST")) {
                throw unknown(mount.name(), request);
            } else {
                Methods.require(request, Methods.READ);
                Outcomes.found(find(mount.name(), origin, request), response);
            }
        } catch (RuntimeException failure) {
            Failures.answerOrRethrow(failure, response).send(response);
        }
    }

    private Outcome send(Mount mount, Params sent, SendOptions options) {
        try {
            return bus.sendCommand(mount.name(), sent.toMap(), options);
        } catch (FateUnknownException fate) {
            String remedy = options.id().isPresent()
                    ? "Send the same request again, with the same Idempotency-Key."
                    : "Look it up at the Location. To retry safely, send an Idempotency-Key with each request.";
            throw new HttpException(
                    Failures.fateUnknown(fate, remedy).withHeader("Location", mount.locationOf(fate.id())));
        } catch (RuntimeException failure) {
            if (Failures.isAccessDenied(failure)) {
                throw new HttpException(403, "Forbidden", "You may not send " + mount.name() + ".");
            }
            // Answered here, so that no mapping of an ErrorHandler shows the caller what perform threw.
            throw new HttpException(Failures.answer(failure).orElseGet(() -> {
                LOG.error(
                        "The command {} failed (correlation id {}).",
                        mount.name(),
                        options.correlationId().orElse("not set"),
                        failure);
                return Failures.FAILED;
            }));
        }
    }

    /** Another origin's command gets the answer that an unknown id does, so that nobody learns which ids exist. */
    private CommandReport find(String id, String origin, HttpServletRequest request) {
        return bus.audit()
                .command(id)
                .filter(report -> exposedAs(report.command().type()).isPresent())
                .filter(report -> report.command().origin().equals(Optional.of(origin))
                        || mayReadOthers.test(request, report.command()))
                .orElseThrow(() -> new HttpException(
                        404,
                        "NotFound",
                        "No command of yours has this id. Use the \"_id\" or the Location from its answer."));
    }

    private HttpException unknown(String name, HttpServletRequest request) {
        String known = exposed.stream()
                .filter(type -> maySend.test(request, type))
                .map(bus::nameOf)
                .sorted()
                .collect(Collectors.joining(", "));
        return new HttpException(
                404,
                "UnknownCommand",
                "No command is named \"" + name + "\" here." + (known.isEmpty() ? "" : " Use one of: " + known + "."));
    }

    private Optional<Class<? extends Command>> exposedAs(String name) {
        return bus.commandType(name).filter(exposed::contains);
    }

    /** Sets up a {@link CommandEndpoint}. Not thread-safe. The functions that it is given are called from many threads. */
    public static final class Builder {
        private final Bus bus;
        private final Set<Class<? extends Command>> exposed = new HashSet<>();
        private @Nullable Function<HttpServletRequest, @Nullable String> origins;
        private @Nullable BiPredicate<HttpServletRequest, Class<? extends Command>> maySend;
        private BiPredicate<HttpServletRequest, CommandRecord> mayReadOthers = (request, command) -> false;
        private CrossSiteCheck crossSite = new CrossSiteCheck();
        private Params.Reader params = Params.reader();

        private Builder(Bus bus) {
            this.bus = bus;
        }

        /**
         * Lists commands that may be sent, under their former names too. Any other gets 404. A sealed type does
         * not stand for its classes here, so that a new command is never exposed by accident.
         *
         * @throws UnknownTypeException if one is not registered with the bus
         */
        @SafeVarargs
        public final Builder expose(Class<? extends Command>... commands) {
            for (Class<? extends Command> type : commands) {
                bus.nameOf(type);
                exposed.add(type);
            }
            return this;
        }

        /** Says who is asking, such as {@code HttpServletRequest::getRemoteUser}. Null or blank means nobody: 403. */
        public Builder origin(Function<HttpServletRequest, @Nullable String> ofRequest) {
            origins = requireNonNull(ofRequest, "ofRequest");
            return this;
        }

        /** Says whether a request may send a command. It is asked before the body is read; false gives 403. */
        public Builder allowSending(BiPredicate<HttpServletRequest, Class<? extends Command>> rule) {
            maySend = requireNonNull(rule, "rule");
            return this;
        }

        /**
         * As {@link #allowSending}, for a rule that is written for {@link BaseCommand} classes. It is asked about every
         * command, and for a record it gets the record's own class, in spite of the declared type.
         */
        @SuppressWarnings("unchecked") // A stand-in class would hide the record's name and annotations from the rule.
        public Builder allow(BiPredicate<HttpServletRequest, Class<? extends BaseCommand>> rule) {
            requireNonNull(rule, "rule");
            return allowSending((request, type) -> rule.test(request, (Class<? extends BaseCommand>) type));
        }

        /** Says whether a request may read the outcome of another origin's command. By default none may. */
        public Builder allowReadingOthers(BiPredicate<HttpServletRequest, CommandRecord> rule) {
            mayReadOthers = requireNonNull(rule, "rule");
            return this;
        }

        /** Sets the check on browsers' posts. By default no other origin's pages are trusted. */
        public Builder crossSiteCheck(CrossSiteCheck check) {
            crossSite = requireNonNull(check, "check");
            return this;
        }

        /** Sets the limits on a request; those of {@link Params#reader()} by default. */
        public Builder params(Params.Reader reader) {
            params = requireNonNull(reader, "reader");
            return this;
        }

        /**
         * Makes the endpoint.
         *
         * @throws IllegalStateException if it has no commands, no origin or no access rule
         */
        public CommandEndpoint build() {
            return new CommandEndpoint(this);
        }
    }
}
