// snippet: tutorial-transfers
package bank;

import dev.junkfood.ceb.*;
import jakarta.validation.constraints.*;
import java.util.List;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.*;

record Transfer(@NotBlank String from, @NotBlank String to, @Positive long amount) implements Command, OnSubjects {
    public List<String> subjects() {
        return List.of(from, to);
    }
}

record Debited(long change) implements AccountEvent {}

record Credited(long change) implements AccountEvent {}

class Funds {
    static void require(History account, long amount) {
        if (account.isEmpty()) {
            throw new Refusal("UnknownAccount", "There is no such account.");
        }
        if (account.fold(AccountEvent.class, 0L, (balance, event) -> balance + event.change()) < amount) {
            throw new Refusal("Overdrawn", "There is not enough money.");
        }
    }
}

@Component
class TransferHandler implements CommandHandler<Transfer> {
    public void perform(Transfer transfer, CommandContext context) {
        Funds.require(context.on(transfer.from()).history(), transfer.amount());
        Funds.require(context.on(transfer.to()).history(), 0);
        context.on(transfer.from()).sendEvent(new Debited(-transfer.amount()));
        context.on(transfer.to()).sendEvent(new Credited(transfer.amount()));
    }
}

@RestController
record TransferController(Bus bus) {
    @PostMapping("/transfers")
    Outcome transfer(@RequestBody Transfer command) {
        return bus.sendCommand(command);
    }
}
// end snippet
