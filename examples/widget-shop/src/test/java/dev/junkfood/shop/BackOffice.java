package dev.junkfood.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.CommandFailedException;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.Subscription;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import dev.junkfood.settings.Settings;
import dev.junkfood.shop.widgets.Widgets;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A second application on the shop's database. It leaves a morning's trade in the log, and some things stuck. */
final class BackOffice {
    private static final List<String> NAMES = List.of("Sprocket", "Flywheel", "Gasket", "Camshaft");
    private static final RetryPolicy ONCE = new RetryPolicy(1, Duration.ZERO, Duration.ZERO);

    private BackOffice() {}

    static final class InvoiceSendCommand extends BaseCommand {
        public String customer = "";

        @Override
        public void perform(CommandContext context) throws IOException {
            throw new IOException("The mail server did not answer.");
        }
    }

    /** A clock that starts four hours ago, and moves only when it is told to. */
    private static final class Morning implements InstantSource {
        private volatile Instant now = Instant.now().minusSeconds(4 * 3600);

        void tick(int seconds) {
            now = now.plusSeconds(seconds);
        }

        @Override
        public Instant instant() {
            return now;
        }
    }

    static void work(MongoDatabase database) {
        Morning morning = new Morning();
        try (Bus bus = Widgets.register(
                        Bus.builder(MongoStore.open(database)),
                        Settings.builder().load())
                .register(InvoiceSendCommand.class)
                .retries(ONCE)
                .clock(morning.withZone(ZoneOffset.UTC))
                .build()) {
            NAMES.forEach(name -> bus.sendCommand(
                    "widget_create",
                    Map.of(
                            "name",
                            name,
                            "price",
                            "12.50",
                            "quantity",
                            200,
                            "tags",
                            List.of("steel", "new"),
                            "supplier_pin",
                            "pin-4711"),
                    SendOptions.from("staff")));
            Random random = new Random(4);
            for (int turn = 0; turn < 230; turn++) {
                morning.tick(1 + random.nextInt(60 + Math.abs(turn - 150) * 3 / 4));
                SendOptions user = SendOptions.from("user:" + (1 + random.nextInt(40)));
                int quantity = random.nextInt(8) == 0 || turn == 227 ? 500 : 1 + random.nextInt(3);
                bus.sendCommand(
                        "widget_sell", Map.of("name", NAMES.get(random.nextInt(4)), "quantity", quantity), user);
                if (turn % 38 == 35) {
                    assertThatThrownBy(() -> bus.sendCommand("invoice_send", Map.of("customer", "42"), user))
                            .isInstanceOf(CommandFailedException.class);
                }
            }
            for (Instant due :
                    List.of(Instant.EPOCH, Instant.EPOCH, Instant.now().plusSeconds(86_400))) {
                bus.sendCommand(
                        "invoice_send",
                        Map.of("customer", "7"),
                        SendOptions.from("billing").withRunAt(due));
            }
            Subscription mailer = bus.subscribe(
                    "mailer", SubscriptionOptions.defaults().withRetries(ONCE).parkingFailures(), event -> {
                        if (event.record().position() == 1) {
                            throw new IOException("The mailbox is full.");
                        }
                    });
            assertThat(mailer.awaitCaughtUp(ShopProcess.TIMEOUT)).isTrue();
            await().atMost(ShopProcess.TIMEOUT).until(() -> bus.queue().deadLetterCount() == 2);
        }
    }
}
