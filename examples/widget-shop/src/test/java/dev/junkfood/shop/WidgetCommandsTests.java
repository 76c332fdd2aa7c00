package dev.junkfood.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.test.CommandFixture;
import dev.junkfood.settings.Settings;
import dev.junkfood.shop.widgets.WidgetCollect;
import dev.junkfood.shop.widgets.WidgetCollected;
import dev.junkfood.shop.widgets.WidgetCreatedEvent;
import dev.junkfood.shop.widgets.WidgetCreationFailedEvent;
import dev.junkfood.shop.widgets.WidgetMove;
import dev.junkfood.shop.widgets.WidgetRelease;
import dev.junkfood.shop.widgets.WidgetReleased;
import dev.junkfood.shop.widgets.WidgetReserve;
import dev.junkfood.shop.widgets.WidgetReserved;
import dev.junkfood.shop.widgets.WidgetSoldEvent;
import dev.junkfood.shop.widgets.WidgetStockedEvent;
import dev.junkfood.shop.widgets.WidgetUnstocked;
import dev.junkfood.shop.widgets.Widgets;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WidgetCommandsTests {
    private static final WidgetCreatedEvent CREATED =
            new WidgetCreatedEvent("Cog", "red", null, null, false, List.of(), Map.of());

    private final CommandFixture shop =
            CommandFixture.of(bus -> Widgets.register(bus, Settings.builder().load()));

    @Test
    void aNameAloneGivesTheDefaultsAndNoStock() {
        shop.when("widget_create", Map.of("name", "Cog")).thenEvents(CREATED);
    }

    @Test
    void everyFieldButThePinReachesTheEvents() {
        shop.when(
                        "widget_create",
                        Map.of(
                                "name",
                                "Cog",
                                "color",
                                "blue",
                                "price",
                                "12,50",
                                "quantity",
                                "3",
                                "available_on",
                                "4 March 2026",
                                "gift_wrap",
                                "on",
                                "tags",
                                "new",
                                "attributes",
                                Map.of("size", "L"),
                                "supplier_pin",
                                "4711"))
                .thenEvents(
                        new WidgetCreatedEvent(
                                "Cog",
                                "blue",
                                new BigDecimal("12.50"),
                                LocalDate.of(2026, 3, 4),
                                true,
                                List.of("new"),
                                Map.of("size", "L")),
                        new WidgetStockedEvent("Cog", 3));
    }

    @Test
    void everyBadFieldIsReported() {
        shop.when("widget_create", Map.of("name", "x".repeat(81), "price", "-1", "quantity", "1.5"))
                .thenViolations("name", "price", "quantity");
        shop.when("widget_sell", Map.of("quantity", 0)).thenViolations("name", "quantity");
        shop.when("widget_restock", Map.of("name", "Cog")).thenViolations("quantity");
    }

    @Test
    void aNamesLengthIsCountedInCharacters() {
        assertThat(shop.when("widget_create", Map.of("name", "😀".repeat(80)))
                        .outcome()
                        .status())
                .isEqualTo(Outcome.Status.PERFORMED);
    }

    @Test
    void aTakenOrReservedNameFails() {
        shop.given(CREATED)
                .when("widget_create", Map.of("name", "Cog"))
                .thenEvents(new WidgetCreationFailedEvent("Cog", "is already taken"));
        shop.when("widget_create", Map.of("name", "Admin"))
                .thenEvents(new WidgetCreationFailedEvent("Admin", "is reserved"));
    }

    @Test
    void whatIsLeftCanBeSoldAndNoMore() {
        CommandFixture oneLeft = shop.given(CREATED, new WidgetStockedEvent("Cog", 3), new WidgetSoldEvent("Cog", 2));

        oneLeft.when("widget_sell", Map.of("name", "Cog")).thenEvents(new WidgetSoldEvent("Cog", 1));
        oneLeft.when("widget_sell", Map.of("name", "Cog", "quantity", 2)).thenRefused("OutOfStock");
    }

    @Test
    void onlyACreatedWidgetIsSoldOrRestocked() {
        shop.given(CREATED)
                .when("widget_restock", Map.of("name", "Cog", "quantity", 5))
                .thenEvents(new WidgetStockedEvent("Cog", 5));
        shop.when("widget_restock", Map.of("name", "Cog", "quantity", 5)).thenRefused("UnknownWidget");
        shop.given(new WidgetCreationFailedEvent("admin", "is reserved"))
                .when("widget_sell", Map.of("name", "admin"))
                .thenRefused("UnknownWidget");
    }

    @Test
    void aMoveTakesFromOneWidgetWhatItGivesTheOther() {
        CommandFixture cogs = shop.givenOn("widget/Cog", CREATED, new WidgetStockedEvent("Cog", 3));
        CommandFixture both = cogs.givenOn("widget/Pin", CREATED);

        both.when(new WidgetMove("Cog", "Pin", 3))
                .thenEventsOn("widget/Cog", new WidgetUnstocked("Cog", 3))
                .thenEventsOn("widget/Pin", new WidgetStockedEvent("Pin", 3));
        both.when(new WidgetMove("Cog", "Pin", 4)).thenRefused("OutOfStock");
        cogs.when(new WidgetMove("Cog", "Pin", 1)).thenRefused("UnknownWidget");
    }

    @Test
    void aReservationTakesStockUntilItIsCollectedOrReleased() {
        CommandFixture stocked = shop.given(CREATED, new WidgetStockedEvent("Cog", 3));
        CommandFixture reserved = stocked.given(new WidgetReserved("Cog", 2, "r"));

        stocked.when(new WidgetReserve("Cog", 2, 60)).thenScheduled(new WidgetRelease("Cog"));
        reserved.when(new WidgetReserve("Cog", 2, 60)).thenRefused("OutOfStock").thenScheduled();
        reserved.when(new WidgetCollect("Cog", "r"))
                .thenEvents(new WidgetCollected("Cog", 2, "r"))
                .thenCancelled("r");
        reserved.given(new WidgetReleased("Cog", 2, "r"))
                .when(new WidgetCollect("Cog", "r"))
                .thenRefused("UnknownReservation");
    }
}
