// snippet: tutorial-accounts
package bank;

import dev.junkfood.ceb.*;
import dev.junkfood.ceb.binding.Personal;
import jakarta.validation.constraints.*;
import java.util.List;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.*;

record OpenAccount(
        @NotBlank String account,
        @NotBlank String customer,
        @NotBlank @Personal(of = "customer") String owner,
        @PositiveOrZero long deposit)
        implements Command, OnSubjects {
    public List<String> subjects() {
        return List.of(account);
    }
}

interface AccountEvent extends Event {
    long change();
}

record Opened(String customer, @Personal(of = "customer", replacement = "(erased)") String owner, long change)
        implements AccountEvent {}

@Component
class OpenAccountHandler implements CommandHandler<OpenAccount> {
    public void perform(OpenAccount command, CommandContext context) {
        if (!context.history().isEmpty()) {
            throw new Refusal("Taken", "This account exists already.");
        }
        context.sendEvent(new Opened(command.customer(), command.owner(), command.deposit()));
    }
}

@RestController
record AccountController(Bus bus) {
    @PostMapping("/accounts")
    Outcome open(@RequestBody OpenAccount command) {
        return bus.sendCommand(command);
    }
}
// end snippet
