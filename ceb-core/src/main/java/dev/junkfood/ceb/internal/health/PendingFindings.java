package dev.junkfood.ceb.internal.health;

import dev.junkfood.ceb.health.Finding;
import dev.junkfood.ceb.internal.document.ReadLimit;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.ledger.RowValidator;
import dev.junkfood.ceb.internal.pending.Leases;
import dev.junkfood.ceb.queue.CommandQueue;
import dev.junkfood.ceb.queue.SetAsideRow;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the commands and rows that have stopped moving. It names the oldest few of each kind. */
public final class PendingFindings {
    private static final int NAMED = 20;

    /** Long enough for every other node to have looked at the queue twice. */
    private static final Duration FOR_OTHER_NODES = Duration.ofSeconds(2);

    private final PendingRows pending;
    private final RowValidator validator;
    private final CommandQueue queue;
    private final PendingRows.Performable performable;
    private final Leases leases;
    private final StoreClock clock;
    private final Duration hungAfter;
    private final boolean steppedByHand;

    public PendingFindings(
            PendingRows pending,
            RowValidator validator,
            CommandQueue queue,
            PendingRows.Performable performable,
            Leases leases,
            StoreClock clock,
            Duration hungAfter,
            boolean steppedByHand) {
        this.pending = pending;
        this.validator = validator;
        this.queue = queue;
        this.performable = performable;
        this.leases = leases;
        this.clock = clock;
        this.hungAfter = hungAfter;
        this.steppedByHand = steppedByHand;
    }

    List<Finding> find(Map<PendingRow.State, Long> counts) {
        Instant now = clock.now();
        List<Finding> findings = new ArrayList<>();
        for (PendingRow dead : oldest(PendingRow.State.DEAD, counts)) {
            findings.add(new Finding(
                    Finding.Kind.DEAD_LETTER,
                    dead.id(),
                    Ages.since(dead.wakeAt(), now),
                    "The " + name(dead) + " is a dead letter." + lastError(dead),
                    "Mend the cause and retry it, or discard it."));
        }
        oldest(PendingRow.State.QUEUED, counts).forEach(row -> overdue(row, now).ifPresent(findings::add));
        for (Leases.Held held : leases.heldLongerThan(hungAfter)) {
            findings.add(new Finding(
                    Finding.Kind.COMMAND_HUNG,
                    held.row().id(),
                    Ages.since(Optional.of(held.since()), now),
                    "The " + name(held.row()) + " is still running on the thread \""
                            + held.thread().getName() + "\" of this node.",
                    "If it hangs, interrupt it."));
        }
        if (counts.getOrDefault(PendingRow.State.SET_ASIDE, 0L) > 0) {
            queue.setAside(0, NAMED).forEach(row -> findings.add(setAside(row, now)));
        }
        for (PendingRow first : pending.finished(1)) {
            Duration age = Ages.since(
                    Optional.of(first.fields()).map(row -> row.get("stamped_at") instanceof Instant at ? at : null),
                    now);
            if (age.compareTo(leases.length()) > 0) {
                findings.add(
                        new Finding(
                                Finding.Kind.LEDGER_BEHIND,
                                first.id(),
                                age,
                                "The commit \"" + first.id() + "\" has no place in the ledger yet.",
                                "Look for the sequencer's error in the nodes' logs, and check that one node with all the keys is running."));
            }
        }
        return findings;
    }

    private Optional<Finding> overdue(PendingRow row, Instant now) {
        Duration age = Ages.since(row.wakeAt(), now);
        boolean due = !row.wakeAt().orElseThrow().isAfter(now);
        if (due && !performable.includes(row) && (steppedByHand || age.compareTo(FOR_OTHER_NODES) > 0)) {
            return Optional.of(new Finding(
                    Finding.Kind.COMMAND_OVERDUE,
                    row.id(),
                    age,
                    "The queued " + name(row) + " is due, but this node lacks its class, its schema version "
                            + row.command().orElseThrow().schemaVersion() + " or its encryption key."
                            + row.subject()
                                    .map(subject -> " The queue of \"" + subject + "\" waits behind it.")
                                    .orElse(""),
                    "Start a node that can perform it, or discard it."));
        }
        return Optional.of(age)
                .filter(waited -> waited.compareTo(leases.length()) > 0)
                .map(
                        waited -> new Finding(
                                Finding.Kind.COMMAND_OVERDUE,
                                row.id(),
                                waited,
                                "The queued " + name(row) + " is due, and has not been performed." + lastError(row),
                                "Check that some node has free workers, and that no earlier command on its subject is stuck. Otherwise cancel it."));
    }

    private static Finding setAside(SetAsideRow row, Instant now) {
        String blocks = (row.subject() != null && row.formerState().equals("finished"))
                ? " If it has events, the subject \"" + row.subject() + "\" takes no commands meanwhile."
                : "";
        return new Finding(
                Finding.Kind.ROW_SET_ASIDE,
                row.id(),
                Ages.since(Optional.ofNullable(row.since()), now),
                "The " + row.formerState() + " row \"" + row.id() + "\" is set aside. " + row.reason() + blocks,
                row.verified()
                        ? "This node finds nothing wrong with it: restore it."
                        : "Discard it if it is forged or damaged. If you know it to be honest, restore it unverified.");
    }

    private List<PendingRow> oldest(PendingRow.State state, Map<PendingRow.State, Long> counts) {
        return counts.getOrDefault(state, 0L) == 0
                ? List.of()
                : pending.list(state, 0, NAMED, ReadLimit.BYTES).stream()
                        .filter(validator::isValid)
                        .toList();
    }

    private static String name(PendingRow row) {
        return "command " + row.command().orElseThrow().type() + " \"" + row.id() + "\"";
    }

    /** The message may hold the application's data, and health is often shown more widely than the log. */
    private static String lastError(PendingRow row) {
        return row.command()
                .flatMap(CommandRecord::error)
                .map(error -> " Its last error was " + error.code() + ".")
                .orElse("");
    }
}
