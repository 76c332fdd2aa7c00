package dev.junkfood.ceb.internal.send;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.ReadLimit;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.ledger.LedgerEndReader;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.message.Ids;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.RecordQuery;
import dev.junkfood.ceb.store.Store;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Makes the sends of one command from another safe to repeat, in a rerun of the parent or after an outage. */
public final class NestedSends {
    /** A part of a subject that could have been made up on the spot, such as a UUID or a timestamp. */
    private static final Pattern GENERATED = Pattern.compile("(?=[\\w-]*\\d)[\\w-]{8,}");

    private final Store store;
    private final RecordFinder finder;
    private final LedgerEndReader ledgerEnd;
    private final Retrier retrier;

    public NestedSends(Store store, LedgerEndReader ledgerEnd, Retrier retrier) {
        this.store = store;
        this.finder = new RecordFinder(store);
        this.ledgerEnd = ledgerEnd;
        this.retrier = retrier;
    }

    /**
     * Returns the request with its id; unchanged if no command sends it, or if it has an id.
     *
     * @throws IllegalStateException if it would wait for a subject that one of its causes holds
     */
    CommandRequest withDerivedId(CommandRequest request) {
        Attempt parent = request.parent();
        String subject = parent == null || request.queued()
                ? null
                : request.subjects().stream().filter(parent::holds).findFirst().orElse(null);
        if (subject != null) {
            throw new IllegalStateException(
                    "The command " + request.type().name + " is sent from a command that holds its subject \"" + subject
                            + "\", so it would wait for itself. Send an event instead, or schedule it.");
        }
        if (parent == null || request.hasGivenId()) {
            return request;
        }
        String key = parent.keyOfNext(request.type().name, request.subjects());
        CommandRequest identified = parent.mayBeRerun()
                ? retrier.retryThroughOutage(() -> inRerun(request, parent, key))
                : request.withId(idOf(parent, 0, key), null);
        parent.childIds().add(requireNonNull(identified.metadata().id()));
        return identified;
    }

    /** Runs a send. A nested one is repeated through an outage, which would otherwise fail its parent for good. */
    SendResult run(CommandRequest request, Supplier<SendResult> send) {
        return request.parent() == null ? send.get() : retrier.retryThroughOutage(send);
    }

    /** A send that failed had no effect, so it gets a new id. So does a refused one, once for each retry by an operator. */
    private CommandRequest inRerun(CommandRequest request, Attempt parent, String key) {
        CommandRecord first = null;
        long refusals = 0;
        for (int generation = 0; ; generation++) {
            String id = idOf(parent, generation, key);
            CommandRecord earlier = retrier.retry(attempt -> finder.findDurable(RecordKind.COMMAND, id))
                    .flatMap(RecordFinder.Found::command)
                    .orElse(null);
            if (earlier == null) {
                return request.withId(
                        generation == 0
                                ? sentUnderAnotherSubject(request, parent).orElse(id)
                                : id,
                        first);
            }
            boolean again = hadNoEffect(earlier)
                    || (earlier.status() == CommandStatus.REFUSED && refusals++ < parent.operatorRetries());
            if (!again) {
                return request.withId(id, first);
            }
            first = first == null ? earlier : first;
        }
    }

    /**
     * A subject that is made up anew in each run gives a key that no earlier run had. If a new subject differs from an
     * earlier child's only in such a part, this returns that child's id: the same data replays it, and other data is a conflict.
     */
    private Optional<String> sentUnderAnotherSubject(CommandRequest request, Attempt parent) {
        String subject = String.join(" ", request.subjects());
        String own = parent.command().toJson();
        UnaryOperator<String> stablePart =
                text -> GENERATED.matcher(text).replaceAll(part -> own.contains(part.group()) ? "$0" : "*");
        String pattern = stablePart.apply(subject);
        if (pattern.equals(subject) || request.subjects().stream().allMatch(this::hasEvents)) {
            return Optional.empty();
        }
        return earlierChildren(request, parent).stream()
                .filter(child -> request.type().names.contains(child.type())
                        && !hadNoEffect(child)
                        && !parent.childIds().contains(child.id()))
                .filter(child ->
                        stablePart.apply(String.join(" ", child.subjects())).equals(pattern))
                .min(Comparator.comparing(CommandRecord::createdAt).thenComparing(CommandRecord::sequence))
                .map(CommandRecord::id);
    }

    /** Pending first: a child that finishes meanwhile is then found in the ledger. */
    private List<CommandRecord> earlierChildren(CommandRequest request, Attempt parent) {
        String parentId = parent.command().id();
        List<CommandRecord> children = new ArrayList<>();
        store.pending().sentBy(parentId).forEach(row -> row.command().ifPresent(children::add));
        String correlationId =
                requireNonNull(request.metadata().under(parent.command()).correlationId());
        Map<String, List<String>> filter =
                Map.of("correlation_id", List.of(correlationId), "causation_id", List.of(parentId));
        long last = ledgerEnd.current().lastSequence();
        for (long after = 0; after < last; ) {
            RecordQuery.Order rest = new RecordQuery.Order("sequence", after, last, false, Integer.MAX_VALUE);
            after = last;
            for (Map<String, Object> child :
                    store.ledger().query(new RecordQuery(RecordKind.COMMAND, filter, rest), ReadLimit.BYTES)) {
                children.add(
                        new CommandRecord(Fields.copyOf(child).remove("data").build()));
                after = Documents.number(child, "sequence");
            }
        }
        return children;
    }

    private boolean hasEvents(String subject) {
        RecordQuery.Order any = new RecordQuery.Order("version", 0, Long.MAX_VALUE, false, 1);
        return !finder.eventsOn(subject, any).isEmpty();
    }

    private static String idOf(Attempt parent, int generation, String key) {
        return Ids.derive(parent.firstSend(), generation + " " + key);
    }

    private static boolean hadNoEffect(CommandRecord command) {
        return command.status() == CommandStatus.FAILED || command.status() == CommandStatus.INTERRUPTED;
    }
}
