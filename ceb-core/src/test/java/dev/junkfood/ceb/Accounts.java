package dev.junkfood.ceb;

import dev.junkfood.ceb.store.Store;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;
import java.util.List;

/** A small application of records, with one command and one event that are classes. */
final class Accounts {
    private Accounts() {}

    record Deposit(@NotBlank String account, @Positive long amount) implements Command, OnSubjects {
        @Override
        public List<String> subjects() {
            return List.of("account/" + account);
        }
    }

    record Withdraw(@NotBlank String account, @Positive long amount) implements Command, OnSubjects {
        @Override
        public List<String> subjects() {
            return List.of("account/" + account);
        }
    }

    sealed interface AccountEvent extends Event {}

    record Credited(@Positive long amount) implements AccountEvent {}

    record Debited(long amount) implements AccountEvent {}

    static final class NoteCommand extends BaseCommand {
        public String account = "a";

        @Override
        public String subject() {
            return "account/" + account;
        }

        @Override
        public void perform(CommandContext context) {
            context.sendEvent(new NotedEvent());
        }
    }

    static final class NotedEvent extends BaseEvent {}

    static long apply(long balance, AccountEvent event) {
        return event instanceof Credited credited ? balance + credited.amount() : balance - ((Debited) event).amount();
    }

    static BusBuilder builder(Store store) {
        return Bus.builder(store)
                .steppedByHand()
                .register(AccountEvent.class, NoteCommand.class, NotedEvent.class)
                .handle(Deposit.class, (deposit, context) -> context.sendEvent(new Credited(deposit.amount())))
                .handle(Withdraw.class, (withdraw, context) -> {
                    if (context.history().fold(AccountEvent.class, 0L, Accounts::apply) < withdraw.amount()) {
                        throw new Refusal("Overdrawn", "There is not enough money.");
                    }
                    context.sendEvent(new Debited(withdraw.amount()));
                });
    }
}
