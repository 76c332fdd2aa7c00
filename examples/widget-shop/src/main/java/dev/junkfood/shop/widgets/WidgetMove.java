package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.OnSubjects;
import dev.junkfood.ceb.SubjectContext;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import java.util.List;

/** Turns some of one widget's stock into another's. */
public record WidgetMove(
        @NotBlank String from, @NotBlank String to, @Min(1) int quantity) implements Command, OnSubjects {
    @Override
    public List<String> subjects() {
        return List.of(Stock.subject(from), Stock.subject(to));
    }

    void perform(CommandContext context) {
        SubjectContext source = context.on(Stock.subject(from));
        SubjectContext target = context.on(Stock.subject(to));
        Stock.of(target.history()).orRefuse(to);
        Stock.of(source.history()).orRefuse(from, quantity);
        source.sendEvent(new WidgetUnstocked(from, quantity));
        target.sendEvent(new WidgetStockedEvent(to, quantity));
    }
}
