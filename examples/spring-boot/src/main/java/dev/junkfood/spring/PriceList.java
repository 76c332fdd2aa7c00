package dev.junkfood.spring;

import dev.junkfood.ceb.spring.Subscribe;
import java.math.BigDecimal;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.stereotype.Component;

/** A read model. It is in memory, so each node builds its own when it starts. */
@Component
class PriceList {
    private final Map<String, BigDecimal> prices = new ConcurrentHashMap<>();

    // snippet: spring-subscription
    @Subscribe(value = "prices", inMemory = true)
    void add(WidgetCreated event) {
        prices.put(event.name(), event.price());
    }
    // end snippet

    Map<String, BigDecimal> byName() {
        return new TreeMap<>(prices);
    }
}
