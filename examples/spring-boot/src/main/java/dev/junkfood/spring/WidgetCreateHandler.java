package dev.junkfood.spring;

import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.CommandHandler;
import dev.junkfood.ceb.Refusal;
import org.springframework.stereotype.Component;

// snippet: spring-handler
@Component
class WidgetCreateHandler implements CommandHandler<WidgetCreate> {
    private final Paints paints;

    WidgetCreateHandler(Paints paints) {
        this.paints = paints;
    }

    @Override
    public void perform(WidgetCreate command, CommandContext context) {
        if (!context.history().isEmpty()) {
            throw new Refusal("NameTaken", "A widget has this name already. Choose another.");
        }
        context.sendEvent(new WidgetCreated(command.name(), command.color(), paints.priceOf(command.color())));
    }
}
// end snippet
