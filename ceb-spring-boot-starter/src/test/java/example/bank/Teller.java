package example.bank;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.web.BusErrors;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.Callable;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

@RestController
record Teller(Bus bus) {
    @PostMapping({"/send/{name}", "/open/{name}"})
    Outcome send(@PathVariable String name, @RequestBody Map<String, Object> params) {
        return bus.sendCommand(name, params);
    }

    @PostMapping("/send/later")
    Outcome later(@RequestBody Bank.Deposit deposit) {
        return bus.sendCommand(deposit, SendOptions.defaults().withRunAt(Instant.EPOCH));
    }

    @PostMapping("/send/async")
    Callable<Outcome> async(@RequestBody Bank.Deposit deposit) {
        return () -> bus.sendCommand(deposit);
    }

    @PostMapping("/send/for-other")
    Outcome forOther(@RequestBody Bank.Deposit deposit) {
        return bus.sendCommand(deposit, SendOptions.from("other").withCorrelationId("own"));
    }

    @PostMapping("/send/visit")
    EventRecord visit() {
        return bus.sendEvent(new Bank.Visited()).record();
    }

    @PostMapping("/send/checked")
    String checked(@RequestBody Bank.Deposit deposit) {
        BusErrors.check(bus.sendCommand(deposit));
        return "done";
    }
}
