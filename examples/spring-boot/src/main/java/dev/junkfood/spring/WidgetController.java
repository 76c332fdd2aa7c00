package dev.junkfood.spring;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.web.BusErrors;
import dev.junkfood.web.Params;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.security.Principal;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

// snippet: spring-controller
@RestController
class WidgetController {
    private final Bus bus;

    WidgetController(Bus bus) {
        this.bus = bus;
    }

    @PostMapping("/widgets")
    @ResponseStatus(HttpStatus.CREATED)
    Map<String, String> create(HttpServletRequest request, Principal user) throws IOException {
        Outcome outcome =
                bus.sendCommand("widget_create", Params.read(request).toMap(), SendOptions.from(user.getName()));
        BusErrors.check(outcome); // 422 if invalid, 409 if refused
        return Map.of("command_id", outcome.id());
    }
}
// end snippet
