package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.CommandContext;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;

/** Adds to the stock. The shop registers it as delayed, so a worker performs it. */
public class WidgetRestockCommand extends BaseCommand {
    @NotBlank
    public String name = "";

    @Min(1)
    public int quantity;

    @Override
    public String subject() {
        return Stock.subject(name);
    }

    @Override
    public void perform(CommandContext context) {
        Stock.of(context.history()).orRefuse(name);
        context.sendEvent(new WidgetStockedEvent(name, quantity));
    }
}
