package dev.junkfood.ceb.mongo;

import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.audit.ExportFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;

/** A small application for the tests of this module. */
final class Shop {
    private Shop() {}

    static BusBuilder builder(MongoDatabase database) {
        return Bus.builder(MongoStore.builder(database)
                        .timeout(Duration.ofSeconds(30))
                        .open())
                .register(SellCommand.class, SoldEvent.class)
                .steppedByHand();
    }

    /** Writes one page for each id, with a command and its event. */
    static void sell(Bus bus, String... ids) {
        for (String id : ids) {
            bus.sendCommand(
                    "sell",
                    Map.of("name", id, "price", "12.50"),
                    SendOptions.from("user:7").withId(id));
            bus.step();
        }
    }

    static byte[] export(AuditLog audit, ExportFormat format) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        audit.export(format, out);
        return out.toByteArray();
    }

    static class SellCommand extends BaseCommand {
        public String name;
        public BigDecimal price;
        public Map<String, String> notes = Map.of();

        @Override
        public String subject() {
            return "widget/" + name;
        }

        @Override
        public void perform(CommandContext context) {
            if (name.equals("refused")) {
                throw new Refusal("OutOfStock", "None left.");
            } else if (name.equals("broken")) {
                throw new IllegalStateException("It broke.");
            }
            context.sendEvent(new SoldEvent(name, price));
        }
    }

    static class SoldEvent extends BaseEvent {
        public final String name;
        public final BigDecimal price;

        SoldEvent(String name, BigDecimal price) {
            this.name = name;
            this.price = price;
        }
    }
}
