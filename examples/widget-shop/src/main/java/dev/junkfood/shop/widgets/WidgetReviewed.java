package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.binding.Personal;
import org.jspecify.annotations.Nullable;

/** A customer reviewed a widget. Once that customer is erased, the author and the text are null. */
public record WidgetReviewed(
        String name,
        String customer,
        @Personal(of = "customer") @Nullable String author,
        @Personal(of = "customer") @Nullable String text,
        int stars)
        implements Event {}
