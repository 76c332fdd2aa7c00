package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.OnSubjects;
import java.util.List;

/** Gives back what was reserved and not collected. Only a reservation schedules it. */
public record WidgetRelease(String name) implements Command, OnSubjects {
    @Override
    public List<String> subjects() {
        return List.of(Stock.subject(name));
    }

    void perform(CommandContext context) {
        String reservation = context.record().id();
        context.sendEvent(
                new WidgetReleased(name, Stock.of(context.history()).reservedOrRefuse(reservation), reservation));
    }
}
