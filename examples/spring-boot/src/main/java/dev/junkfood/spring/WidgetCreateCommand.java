package dev.junkfood.spring;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.Refusal;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;

// snippet: spring-command
class WidgetCreateCommand extends BaseCommand {
    @NotBlank
    @Size(max = 80)
    public String name = "";

    @InStock
    public String color = "red";

    @Override
    public String subject() {
        return "widget/" + name;
    }

    @Override
    public void perform(CommandContext context) {
        if (!context.history().isEmpty()) {
            throw new Refusal("NameTaken", "A widget has this name already. Choose another.");
        }
        Paints paints = context.service(Paints.class);
        context.sendEvent(new WidgetCreatedEvent(name, color, paints.priceOf(color)));
    }
}
// end snippet
