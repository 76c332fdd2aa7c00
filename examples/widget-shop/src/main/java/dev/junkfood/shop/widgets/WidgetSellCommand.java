package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.CommandContext;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;

/** Sells from stock. Commands on one subject take turns, on every node, so it never oversells. */
public class WidgetSellCommand extends BaseCommand {
    @NotBlank
    public String name = "";

    @Min(1)
    public int quantity = 1;

    @Override
    public String subject() {
        return Stock.subject(name);
    }

    @Override
    public void perform(CommandContext context) {
        Stock.of(context.history()).orRefuse(name, quantity);
        context.sendEvent(new WidgetSoldEvent(name, quantity));
    }
}
