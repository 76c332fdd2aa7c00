// snippet: tutorial-balances
package bank;

import dev.junkfood.ceb.*;
import dev.junkfood.ceb.spring.*;
import dev.junkfood.ceb.store.EventRecord;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.*;
import org.springframework.web.server.ResponseStatusException;

@RestController
class Balances {
    record Row(String customer, String owner, long balance) {}

    private final Map<String, Row> rows = new ConcurrentSkipListMap<>();
    private final Subscribers subscribers;

    Balances(Subscribers subscribers) {
        this.subscribers = subscribers;
    }

    @Subscribe(value = "balances", inMemory = true)
    void on(Event event, EventRecord record) {
        if (event instanceof Opened opened) {
            rows.put(record.subject().orElseThrow(), new Row(opened.customer(), opened.owner(), opened.change()));
        } else if (event instanceof AccountEvent money) {
            rows.compute(record.subject().orElseThrow(), (account, row) ->
                    new Row(row.customer(), row.owner(), row.balance() + money.change()));
        } else if (event instanceof PersonErased erased) {
            rows.replaceAll((account, row) ->
                    row.customer().equals(erased.person()) ? new Row(row.customer(), "(erased)", row.balance()) : row);
        }
    }

    @GetMapping("/accounts")
    Map<String, Row> all() {
        if (!subscribers.awaitCaughtUp("balances", Duration.ofSeconds(10))) {
            throw new ResponseStatusException(HttpStatus.SERVICE_UNAVAILABLE);
        }
        return rows;
    }
}
// end snippet
