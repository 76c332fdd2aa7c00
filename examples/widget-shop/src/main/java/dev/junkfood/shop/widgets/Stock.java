package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.History;
import dev.junkfood.ceb.Refusal;
import java.util.HashMap;
import java.util.Map;

/** What a widget's history comes to. {@code reserved} has the quantity of each open reservation. */
record Stock(boolean exists, long quantity, Map<String, Integer> reserved) {
    private static final Stock NONE = new Stock(false, 0, Map.of());

    static String subject(String name) {
        return "widget/" + name;
    }

    /** The bus remembers this fold, so each command applies only the events since the last one. */
    static Stock of(History history) {
        return history.fold(Event.class, NONE, Stock::apply);
    }

    void orRefuse(String name) {
        if (!exists) {
            throw new Refusal("UnknownWidget", "No widget is named \"" + name + "\". Create it first.");
        }
    }

    void orRefuse(String name, int wanted) {
        orRefuse(name);
        if (quantity < wanted) {
            throw new Refusal(
                    "OutOfStock",
                    "The stock of \"" + name + "\" is " + quantity + ", which is less than " + wanted + ".");
        }
    }

    int reservedOrRefuse(String reservation) {
        Integer held = reserved.get(reservation);
        if (held == null) {
            throw new Refusal(
                    "UnknownReservation",
                    "This widget has no such reservation. It may have been collected or released.");
        }
        return held;
    }

    private Stock apply(Event event) {
        if (event instanceof WidgetCreatedEvent) {
            return new Stock(true, 0, Map.of());
        }
        long left = quantity + StockChange.of(event).map(StockChange::quantity).orElse(0);
        Map<String, Integer> open = new HashMap<>(reserved);
        if (event instanceof WidgetReserved taken) {
            open.put(taken.reservation(), taken.quantity());
        } else if (event instanceof WidgetCollected collected) {
            open.remove(collected.reservation());
        } else if (event instanceof WidgetReleased released) {
            open.remove(released.reservation());
        }
        return new Stock(exists, left, Map.copyOf(open));
    }
}
