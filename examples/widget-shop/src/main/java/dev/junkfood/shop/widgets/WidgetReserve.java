package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.OnSubjects;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import java.util.List;

/** Takes some stock for a while. The reservation's id is that of the command which will release it. */
public record WidgetReserve(
        @NotBlank String name, @Min(1) int quantity, @Min(1) int seconds) implements Command, OnSubjects {
    @Override
    public List<String> subjects() {
        return List.of(Stock.subject(name));
    }

    void perform(CommandContext context) {
        Stock.of(context.history()).orRefuse(name, quantity);
        String release = context.schedule(
                new WidgetRelease(name), context.record().createdAt().plusSeconds(seconds));
        context.sendEvent(new WidgetReserved(name, quantity, release));
    }
}
