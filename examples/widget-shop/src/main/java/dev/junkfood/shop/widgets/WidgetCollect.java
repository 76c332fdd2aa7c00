package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.OnSubjects;
import jakarta.validation.constraints.NotBlank;
import java.util.List;

/** Takes away what was reserved, so that it is not released. */
public record WidgetCollect(@NotBlank String name, @NotBlank String reservation) implements Command, OnSubjects {
    @Override
    public List<String> subjects() {
        return List.of(Stock.subject(name));
    }

    void perform(CommandContext context) {
        context.sendEvent(
                new WidgetCollected(name, Stock.of(context.history()).reservedOrRefuse(reservation), reservation));
        context.cancel(reservation);
    }
}
