package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.settings.Settings;

/** Tells a bus about the shop's commands and events. */
public final class Widgets {
    private Widgets() {}

    public static BusBuilder register(BusBuilder bus, Settings settings) {
        return bus.register(WidgetCreateCommand.class, WidgetSellCommand.class)
                .delay(WidgetRestockCommand.class)
                .register(
                        WidgetCreatedEvent.class,
                        WidgetCreationFailedEvent.class,
                        WidgetStockedEvent.class,
                        WidgetSoldEvent.class)
                .handle(WidgetMove.class, WidgetMove::perform)
                .handle(WidgetReserve.class, WidgetReserve::perform)
                .handle(WidgetCollect.class, WidgetCollect::perform)
                .handle(WidgetRelease.class, WidgetRelease::perform)
                .handle(WidgetReview.class, WidgetReview::perform)
                .register(WidgetReviewed.class)
                .register(WidgetUnstocked.class, WidgetReserved.class, WidgetCollected.class, WidgetReleased.class)
                .service(Settings.class, settings);
    }
}
