package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.OnSubjects;
import dev.junkfood.ceb.binding.Personal;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A customer's opinion of a widget. The author and the text can be erased; the customer's id stays. */
public record WidgetReview(
        @NotBlank String name,
        @NotBlank String customer,
        @Personal(of = "customer") @Nullable String author,
        @Personal(of = "customer") @Nullable String text,
        @Min(1) @Max(5) int stars)
        implements Command, OnSubjects {
    @Override
    public List<String> subjects() {
        return List.of(Stock.subject(name));
    }

    void perform(CommandContext context) {
        Stock.of(context.history()).orRefuse(name);
        context.sendEvent(new WidgetReviewed(name, customer, author, text, stars));
    }
}
