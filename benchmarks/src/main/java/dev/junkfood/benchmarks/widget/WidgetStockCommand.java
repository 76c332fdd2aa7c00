package dev.junkfood.benchmarks.widget;

import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.History;
import jakarta.validation.constraints.NotBlank;

/** A command on a subject, which decides from its history. */
public final class WidgetStockCommand extends BaseCommand {
    @NotBlank
    public String name = "";

    /** Returns a valid command, whose subject is the name. */
    public static WidgetStockCommand of(String name) {
        WidgetStockCommand command = new WidgetStockCommand();
        command.name = name;
        return command;
    }

    /** Returns the event that comes of it. */
    public WidgetStockedEvent toEvent() {
        WidgetStockedEvent event = new WidgetStockedEvent();
        event.name = name;
        return event;
    }

    @Override
    public String subject() {
        return name;
    }

    @Override
    public void perform(CommandContext context) {
        History history = context.history();
        long stock = history.fold(0L, (sum, event) -> sum + ((WidgetStockedEvent) event).quantity);
        Check.count("widgets in stock", history.version(), stock);
        context.sendEvent(toEvent());
    }
}
