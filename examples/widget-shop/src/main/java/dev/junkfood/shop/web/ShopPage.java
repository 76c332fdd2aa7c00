package dev.junkfood.shop.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.shop.widgets.Catalog.Widget;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The shop's one page: the widgets, and the form as it was typed. */
final class ShopPage {
    private static final Template TEMPLATE =
            Mustache.compiler().nullValue("").emptyStringIsFalse(true).compile(resource("page.mustache"));
    private static final String STYLE = resource("shop.css");
    private static final List<Field> FIELDS = List.of(
            new Field("name", "Name", "text", ""),
            new Field("color", "Color", "text", "red"),
            new Field("price", "Price", "text", ""),
            new Field("quantity", "Quantity", "text", "0"),
            new Field("available_on", "Available on", "text", "YYYY-MM-DD"),
            new Field("supplier_pin", "Supplier PIN", "password", ""),
            new Field("gift_wrap", "Gift wrap", "checkbox", ""));

    private ShopPage() {}

    static void render(HttpServletResponse response, List<Widget> widgets, Map<String, ?> typed, List<Violation> errors)
            throws IOException {
        List<String> otherErrors = errors.stream()
                .filter(error -> FIELDS.stream().noneMatch(field -> field.name().equals(error.field())))
                .map(error -> error.field() + " " + error.message())
                .toList();
        response.setContentType("text/html;charset=utf-8");
        response.setHeader(
                "Content-Security-Policy",
                "default-src 'none'; style-src 'self'; img-src data:; frame-ancestors 'none'");
        TEMPLATE.execute(
                Map.of(
                        "widgets",
                        widgets,
                        "hasWidgets",
                        !widgets.isEmpty(),
                        "fields",
                        FIELDS.stream()
                                .map(field -> field.filled(typed, errors))
                                .toList(),
                        "otherErrors",
                        otherErrors),
                response.getWriter());
    }

    static void style(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setContentType("text/css;charset=utf-8");
        response.getWriter().write(STYLE);
    }

    private static String resource(String name) {
        try (InputStream in = requireNonNull(ShopPage.class.getResourceAsStream("/shop/" + name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private record Field(String name, String label, String type, String hint) {
        Map<String, Object> filled(Map<String, ?> typed, List<Violation> errors) {
            String text = Objects.toString(typed.get(name), "");
            String value = switch (type) {
                case "password" -> "";
                case "checkbox" -> "on";
                default -> text;
            };
            String error = errors.stream()
                    .filter(each -> each.field().equals(name))
                    .map(Violation::message)
                    .collect(Collectors.joining(", and "));
            boolean checked = type.equals("checkbox") && text.matches("(?i)on|1|true|yes");
            return Map.of(
                    "name", name, "label", label, "type", type, "hint", hint, "value", value, "checked", checked,
                    "error", error);
        }
    }
}
