package dev.junkfood.spring;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.spring.Subscribers;
import dev.junkfood.web.HttpException;
import dev.junkfood.web.Params;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
class WidgetController {
    private final Bus bus;
    private final Subscribers subscribers;
    private final PriceList prices;

    WidgetController(Bus bus, Subscribers subscribers, PriceList prices) {
        this.bus = bus;
        this.subscribers = subscribers;
        this.prices = prices;
    }

    // snippet: spring-controller
    @PostMapping("/widgets")
    @ResponseStatus(HttpStatus.CREATED)
    Outcome create(HttpServletRequest request) throws IOException {
        return bus.sendCommand("widget_create", Params.read(request).toMap());
    }
    // end snippet

    @GetMapping("/prices")
    Map<String, BigDecimal> prices() {
        if (!subscribers.awaitCaughtUp("prices", Duration.ofSeconds(5))) {
            throw new HttpException(503, "CatchingUp", "The price list is behind. Try again shortly.");
        }
        return prices.byName();
    }
}
