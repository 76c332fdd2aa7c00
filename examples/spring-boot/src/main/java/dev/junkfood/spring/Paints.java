package dev.junkfood.spring;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Objects;
import org.springframework.stereotype.Service;

/** An ordinary Spring bean, which both a validator and a handler use. */
@Service
class Paints {
    private final Map<String, BigDecimal> prices =
            Map.of("red", new BigDecimal("1.50"), "blue", new BigDecimal("2.25"));

    boolean has(String color) {
        return prices.containsKey(color);
    }

    BigDecimal priceOf(String color) {
        return Objects.requireNonNull(prices.get(color), color);
    }
}
