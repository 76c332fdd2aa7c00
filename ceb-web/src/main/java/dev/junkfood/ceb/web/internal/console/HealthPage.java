package dev.junkfood.ceb.web.internal.console;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.health.Finding;
import dev.junkfood.ceb.web.internal.Query;
import java.util.List;

/** What has stopped moving, each with its age, the remedy, and the buttons that apply it. */
record HealthPage(String notice, boolean well, List<StuckItem> items) {
    static View of(Bus bus, Query query, boolean mayChange) {
        List<StuckItem> items = bus.health().findings().stream()
                .map(finding -> item(finding, mayChange))
                .toList();
        return new View(
                "health", View.Section.HEALTH, "Health", new HealthPage(Action.notice(query), items.isEmpty(), items));
    }

    private static StuckItem item(Finding finding, boolean mayChange) {
        String kind = finding.kind().toString().replace('_', ' ');
        String label = Character.toUpperCase(kind.charAt(0))
                + kind.substring(1)
                + (finding.age().toSeconds() > 0
                        ? ", for " + Formats.length(finding.age().toSeconds())
                        : "");
        Link target = switch (finding.kind()) {
            case DOWN, ROW_SET_ASIDE, LEDGER_BEHIND -> Link.to(label, "health");
            case DEAD_LETTER, COMMAND_OVERDUE, COMMAND_HUNG -> Link.command(label, finding.item());
            default -> Link.to(label, "subscriptions");
        };
        return new StuckItem(
                target,
                finding.remedy(),
                finding.problem(),
                "health",
                Action.buttons(mayChange, actions(finding.kind()).toArray(Action[]::new)),
                finding.item(),
                "");
    }

    private static List<Action> actions(Finding.Kind kind) {
        return switch (kind) {
            case DOWN, LEDGER_BEHIND, EVENTS_PARKED -> List.of();
            case DEAD_LETTER -> List.of(Action.RETRY, Action.DISCARD);
            case COMMAND_OVERDUE -> List.of(Action.CANCEL);
            case COMMAND_HUNG -> List.of(Action.INTERRUPT);
            case ROW_SET_ASIDE -> List.of(Action.RESTORE, Action.RESTORE_UNVERIFIED, Action.DISCARD_ROW);
            case SUBSCRIPTION_BLOCKED, SUBSCRIPTION_WAITING -> List.of(Action.RESUME, Action.REMOVE);
            case SUBSCRIPTION_HUNG -> List.of(Action.RESUME);
            case SUBSCRIPTION_PAST_END, EVENTS_MISSED -> List.of(Action.RESET, Action.RESUME);
            case SUBSCRIPTION_NOT_RUNNING -> List.of(Action.REMOVE);
        };
    }
}
