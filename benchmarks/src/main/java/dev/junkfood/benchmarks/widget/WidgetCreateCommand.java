package dev.junkfood.benchmarks.widget;

import an.awesome.pipelinr.Command;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.Outcome;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.PositiveOrZero;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;

/** The command that we and the peers all send: one class, so that the payload and the constraints cannot differ. */
public final class WidgetCreateCommand extends BaseCommand implements Command<Outcome> {
    private static final BigDecimal PRICE = new BigDecimal("12.50");

    @NotBlank
    @Size(max = 80)
    public String name = "";

    @NotBlank
    public String color = "red";

    @PositiveOrZero
    public BigDecimal price = PRICE;

    @PositiveOrZero
    public int quantity = 3;

    /** Returns a valid command. */
    public static WidgetCreateCommand numbered(long number) {
        WidgetCreateCommand command = new WidgetCreateCommand();
        command.name = "Sprocket " + number;
        return command;
    }

    /** Returns the event that comes of it. */
    public WidgetCreatedEvent toEvent() {
        WidgetCreatedEvent event = new WidgetCreatedEvent();
        event.name = name;
        event.color = color;
        event.price = price;
        event.quantity = quantity;
        return event;
    }

    @Override
    public void perform(CommandContext context) {
        context.sendEvent(toEvent());
    }
}
