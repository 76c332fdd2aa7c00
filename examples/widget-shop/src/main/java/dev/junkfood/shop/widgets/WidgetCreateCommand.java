package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.settings.Settings;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.PositiveOrZero;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.hibernate.validator.constraints.CodePointLength;
import org.jspecify.annotations.Nullable;

/** Adds a widget, unless its name is taken or reserved. */
public class WidgetCreateCommand extends BaseCommand {
    @NotBlank
    @CodePointLength(max = 80, message = "must have at most {max} characters")
    public String name = "";

    public String color = "red";

    @PositiveOrZero
    public @Nullable BigDecimal price;

    @PositiveOrZero
    public int quantity;

    public @Nullable LocalDate availableOn;
    public boolean giftWrap;
    public List<String> tags = List.of();
    public Map<String, String> attributes = Map.of();

    @Sensitive
    public @Nullable String supplierPin;

    @Override
    public String subject() {
        return Stock.subject(name);
    }

    @Override
    public void perform(CommandContext context) {
        if (context.service(Settings.class).getList("reserved_names").stream()
                .anyMatch(name.strip()::equalsIgnoreCase)) {
            context.sendEvent(new WidgetCreationFailedEvent(name, "is reserved"));
        } else if (Stock.of(context.history()).exists()) {
            context.sendEvent(new WidgetCreationFailedEvent(name, "is already taken"));
        } else {
            context.sendEvent(new WidgetCreatedEvent(name, color, price, availableOn, giftWrap, tags, attributes));
            if (quantity > 0) {
                context.sendEvent(new WidgetStockedEvent(name, quantity));
            }
        }
    }
}
