// snippet: tutorial-holds
package bank;

import dev.junkfood.ceb.*;
import jakarta.validation.constraints.*;
import java.time.Instant;
import java.util.List;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.*;

record Hold(@NotBlank String account, @Positive long amount, @Positive int seconds) implements Command, OnSubjects {
    public List<String> subjects() {
        return List.of(account);
    }
}

record Release(String account, long amount) implements Command, OnSubjects {
    public List<String> subjects() {
        return List.of(account);
    }
}

record Held(long change) implements AccountEvent {}

record Released(long change) implements AccountEvent {}

@Component
class HoldHandler implements CommandHandler<Hold> {
    public void perform(Hold hold, CommandContext context) {
        Funds.require(context.history(), hold.amount());
        Instant deadline = context.record().createdAt().plusSeconds(hold.seconds());
        context.schedule(new Release(hold.account(), hold.amount()), deadline);
        context.sendEvent(new Held(-hold.amount()));
    }
}

@Component
class ReleaseHandler implements CommandHandler<Release> {
    public void perform(Release release, CommandContext context) {
        context.sendEvent(new Released(release.amount()));
    }
}

@RestController
record HoldController(Bus bus) {
    @PostMapping("/holds")
    Outcome hold(@RequestBody Hold command) {
        return bus.sendCommand(command);
    }
}
// end snippet
