package dev.junkfood.shop.web;

import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.shop.widgets.Catalog;
import dev.junkfood.shop.widgets.Catalog.Widget;
import dev.junkfood.shop.widgets.Reviews;
import dev.junkfood.shop.widgets.WidgetCreationFailedEvent;
import dev.junkfood.web.CrossSiteCheck;
import dev.junkfood.web.Params;
import dev.junkfood.web.RequestId;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/** The controllers that anyone may use. */
final class Storefront {
    private static final JsonFactory JSON = new JsonFactory();

    private final Bus bus;
    private final Catalog catalog;
    private final CrossSiteCheck crossSite = new CrossSiteCheck();

    Storefront(Bus bus, Catalog catalog) {
        this.bus = bus;
        this.catalog = catalog;
    }

    void show(HttpServletRequest request, HttpServletResponse response) throws IOException {
        ShopPage.render(response, catalog.list(), Map.of(), List.of());
    }

    void create(HttpServletRequest request, HttpServletResponse response) throws IOException {
        crossSite.check(request);
        Map<String, @Nullable Object> typed =
                new LinkedHashMap<>(Params.read(request).section("widget").toMap());
        // A browser sends the fields that were left empty, too.
        typed.values().removeIf(""::equals);
        SendOptions options = SendOptions.from("visitor")
                .withCorrelationId(RequestId.of(request).orElseThrow());

        Outcome outcome = bus.sendCommand("widget_create", typed, options);

        List<Violation> errors = new ArrayList<>(outcome.violations());
        for (BaseEvent event : outcome.events()) {
            if (event instanceof WidgetCreationFailedEvent failed) {
                errors.add(new Violation("name", failed.error));
            }
        }
        if (errors.isEmpty()) {
            response.sendRedirect("/", HttpServletResponse.SC_SEE_OTHER);
        } else {
            response.setStatus(HttpServletResponse.SC_UNPROCESSABLE_CONTENT);
            ShopPage.render(response, catalog.list(), typed, errors);
        }
    }

    void list(HttpServletRequest request, HttpServletResponse response) throws IOException {
        List<Widget> widgets = catalog.list();
        response.setContentType("application/json");
        try (JsonGenerator json = JSON.createGenerator(ObjectWriteContext.empty(), response.getOutputStream())) {
            json.writeStartArray();
            for (Widget widget : widgets) {
                json.writeStartObject()
                        .writeStringProperty("name", widget.name())
                        .writeStringProperty("color", widget.color())
                        .writeNumberProperty("price", widget.price())
                        .writeNumberProperty("quantity", widget.quantity())
                        .writeEndObject();
            }
            json.writeEndArray();
        }
    }

    void reviews(HttpServletRequest request, HttpServletResponse response) throws IOException {
        List<Reviews.Review> reviews = catalog.reviews();
        response.setContentType("application/json");
        try (JsonGenerator json = JSON.createGenerator(ObjectWriteContext.empty(), response.getOutputStream())) {
            json.writeStartArray();
            for (Reviews.Review review : reviews) {
                json.writeStartObject()
                        .writeStringProperty("name", review.name())
                        .writeStringProperty("author", review.author())
                        .writeStringProperty("text", review.text())
                        .writeNumberProperty("stars", review.stars())
                        .writeEndObject();
            }
            json.writeEndArray();
        }
    }
}
