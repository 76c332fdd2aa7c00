package dev.junkfood.ceb.web;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.Limits;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.PositiveOrZero;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** A small application on a store that a test can cut off. */
final class Bank implements AutoCloseable {
    final AtomicBoolean storeIsDown = new AtomicBoolean();
    final AtomicBoolean broken = new AtomicBoolean(true);
    final CountDownLatch holding = new CountDownLatch(1);
    final CountDownLatch release = new CountDownLatch(1);
    final Bus bus;

    Bank() {
        this(builder -> {});
    }

    Bank(Consumer<BusBuilder> setup) {
        BusBuilder builder = Bus.builder((Store) switchable(Store.class, new InMemoryStore()))
                .register(DepositCommand.class, PingCommand.class, DepositedEvent.class)
                .delay(TransferCommand.class)
                .service(Bank.class, this)
                .retries(new RetryPolicy(1, Duration.ZERO, Duration.ZERO))
                .storeWait(Duration.ofMillis(300))
                .subjectWait(Duration.ofMillis(300))
                .limits(Limits.defaults().withCommandBytes(200_000))
                .steppedByHand();
        setup.accept(builder);
        bus = builder.build();
    }

    Outcome deposit(String origin, String account, String note) {
        return bus.sendCommand(
                "deposit",
                Map.of("account", account, "note", note),
                SendOptions.from(origin).withCorrelationId("of-" + origin));
    }

    @Override
    public void close() {
        release.countDown();
        storeIsDown.set(false);
        bus.close();
    }

    private Object switchable(Class<?> type, Object real) {
        return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
            if (type == Store.class && method.getReturnType().isInterface()) {
                return switchable(method.getReturnType(), method.invoke(real));
            } else if (storeIsDown.get()) {
                throw new StoreUnavailableException("db.internal did not answer.", null);
            }
            try {
                return method.invoke(real, arguments);
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        });
    }

    /** Its note says how it ends. */
    static class DepositCommand extends BaseCommand {
        @NotBlank
        public String account;

        @PositiveOrZero
        public BigDecimal amount = BigDecimal.ONE;

        public long reference;
        public String note = "";

        @Sensitive
        public String pin;

        @Override
        public String subject() {
            return "account/" + account;
        }

        @Override
        public void perform(CommandContext context) throws InterruptedException {
            Bank bank = context.service(Bank.class);
            switch (note) {
                case "refuse" -> throw new Refusal("Frozen", "The account is frozen.");
                case "fail" -> throw new IllegalArgumentException("select * from secrets");
                case "cut" -> bank.storeIsDown.set(true);
                case "hold" -> {
                    bank.holding.countDown();
                    bank.release.await();
                }
                default -> {}
            }
            context.sendEvent(new DepositedEvent(amount, reference, note));
        }
    }

    static class TransferCommand extends BaseCommand {
        @Override
        public void perform(CommandContext context) {
            if (context.service(Bank.class).broken.get()) {
                throw new IllegalStateException("clearing house is down");
            }
            context.sendEvent(new DepositedEvent(BigDecimal.TEN, 0, "transfer"));
        }
    }

    static class PingCommand extends BaseCommand {
        @Override
        public void perform(CommandContext context) {}
    }

    static final class DepositedEvent extends BaseEvent {
        public final BigDecimal amount;
        public final long reference;
        public final String note;

        DepositedEvent(BigDecimal amount, long reference, String note) {
            this.amount = amount;
            this.reference = reference;
            this.note = note;
        }
    }
}
