import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.History;
import java.util.concurrent.atomic.AtomicLong;

/** Needs Java 21. */
class Balances {
    sealed interface AccountEvent extends Event {}

    record Credited(long amount) implements AccountEvent {}

    record Debited(long amount) implements AccountEvent {}

    static long balance(History history) {
        return history.fold(AccountEvent.class, 0L, (balance, event) -> switch (event) {
            case Credited credited -> balance + credited.amount();
            case Debited debited -> balance - debited.amount();
        });
    }

    static void follow(Bus bus, AtomicLong total) {
        bus.subscribe("total", AccountEvent.class, (event, record) -> {
            switch (event) {
                case Credited credited -> total.addAndGet(credited.amount());
                case Debited debited -> total.addAndGet(-debited.amount());
            }
        });
    }
}
