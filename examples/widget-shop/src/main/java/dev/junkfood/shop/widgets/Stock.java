package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.History;
import dev.junkfood.ceb.Refusal;

/** What a widget's history comes to. */
record Stock(boolean exists, long quantity) {
    private static final Stock NONE = new Stock(false, 0);

    static String subject(String name) {
        return "widget/" + name;
    }

    /** The bus remembers this fold, so each command applies only the events since the last one. */
    static Stock of(History history) {
        return history.fold(NONE, Stock::apply);
    }

    Stock orRefuse(String name) {
        if (!exists) {
            throw new Refusal("UnknownWidget", "No widget is named \"" + name + "\". Create it first.");
        }
        return this;
    }

    private Stock apply(BaseEvent event) {
        if (event instanceof WidgetCreatedEvent) {
            return new Stock(true, 0);
        } else if (event instanceof WidgetStockedEvent stocked) {
            return new Stock(exists, quantity + stocked.quantity);
        } else if (event instanceof WidgetSoldEvent sold) {
            return new Stock(exists, quantity - sold.quantity);
        }
        return this;
    }
}
