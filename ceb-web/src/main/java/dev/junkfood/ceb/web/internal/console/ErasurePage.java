package dev.junkfood.ceb.web.internal.console;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.audit.ErasureReport;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.web.internal.Erasures;

/** How far one erasure has come. The browser loads it again while the erasure is under way. */
record ErasurePage(
        String what,
        String tone,
        String heading,
        String advice,
        String error,
        boolean underWay,
        String records,
        String values,
        Link command) {
    static View of(AuditLog log, String id) {
        ErasureReport report = Erasures.find(log, id);
        CommandStatus status = report.status();
        String heading = switch (status) {
            case PERFORMED -> "It is erased";
            case RUNNING -> "Erasing";
            case QUEUED -> "Waiting for a worker";
            default -> "It was not finished";
        };
        String advice = switch (status) {
            case PERFORMED -> "The values are gone from the store. Backups and earlier exports still hold them.";
            case RUNNING -> "This page follows it. You can leave, and it goes on.";
            case QUEUED -> "Any node that has workers takes it up. This page follows it.";
            case DEAD -> "Values may still be stored. Mend the cause, and retry it on the queue's page.";
            default -> "Values may still be stored. Erase again.";
        };
        String error = status == CommandStatus.PERFORMED
                ? ""
                : log.command(id)
                        .flatMap(found -> found.command().error())
                        .map(Formats::reason)
                        .orElse("");
        return new View(
                "erasure",
                View.Section.ERASE,
                "Erasure",
                new ErasurePage(
                        report.erasure().toString(),
                        status.toString(),
                        heading,
                        advice,
                        error,
                        status == CommandStatus.RUNNING || status == CommandStatus.QUEUED,
                        Formats.number(report.records()),
                        Formats.number(report.values()),
                        Link.command("Who asked, and why", id)));
    }
}
