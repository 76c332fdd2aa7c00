package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.MessageType;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.test.RandomValues.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;

/** What is sent reads back equal, wherever it is read. */
abstract class RoundTripContract extends TestNodes {
    private static final long SEED = 18;
    private static final int VALUES = 60;

    RoundTripContract(Store store) {
        super(store);
    }

    @Test
    void valuesOfManyShapesReadBackEqualInTheQueueInHistoryInASubscriptionAndAfterAnUpcaster() {
        RandomValues random = new RandomValues(SEED);
        List<Value> sent = Stream.generate(() -> random.next(3)).limit(VALUES).toList();
        Performed performed = new Performed(new ArrayList<>());
        Bus bus = node(builder -> RandomValues.withConverter(builder)
                .delay(KeepCommand.class)
                .register(KeptEvent.class)
                .service(Performed.class, performed));
        List<Value> delivered = new ArrayList<>();
        bus.subscribe("values", event -> delivered.add(((KeptEvent) event).value));

        for (Value value : sent) {
            bus.sendCommand(new KeepCommand(value));
            bus.step();
        }

        assertThat(performed.values()).as("from the queue").isEqualTo(sent);
        assertThat(delivered).as("in a subscription").isEqualTo(sent);
        assertThat(history(bus).map(event -> ((KeptEvent) event).value))
                .as("in history")
                .containsExactlyElementsOf(sent);
        Bus newer = node(builder -> RandomValues.withConverter(builder)
                .upcast(RenamedEvent.class, 1, data -> Collections.singletonMap("keptValue", data.get("value"))));
        assertThat(history(newer).map(event -> ((RenamedEvent) event).keptValue))
                .as("after an upcaster")
                .containsExactlyElementsOf(sent);
        assertWhole(bus);
    }

    @Test
    void aValueOfAnyShapeIsTheSameDataWhenItsIdIsSentAgain() {
        Bus bus = node(builder -> RandomValues.withConverter(builder).register(KeptEvent.class));
        RandomValues first = new RandomValues(SEED);
        RandomValues again = new RandomValues(SEED);

        for (int i = 0; i < VALUES; i++) {
            bus.sendEvent(new KeptEvent(first.next(3)), withId("value-" + i));
        }
        bus.step();
        for (int i = 0; i < VALUES; i++) {
            bus.sendEvent(new KeptEvent(again.next(3)), withId("value-" + i));
        }
        bus.step();

        assertThat(events(bus)).hasSize(VALUES);
    }

    private static Stream<BaseEvent> history(Bus bus) {
        return StreamSupport.stream(bus.audit().history("values").spliterator(), false);
    }

    private record Performed(List<Value> values) {}

    static final class KeepCommand extends BaseCommand {
        public final Value value;

        KeepCommand(Value value) {
            this.value = value;
        }

        @Override
        public String subject() {
            return "values";
        }

        @Override
        public void perform(CommandContext context) {
            context.service(Performed.class).values().add(value);
            context.sendEvent(new KeptEvent(value));
        }
    }

    static final class KeptEvent extends BaseEvent {
        public final Value value;

        KeptEvent(Value value) {
            this.value = value;
        }
    }

    @MessageType(formerNames = "kept", schemaVersion = 2)
    static final class RenamedEvent extends BaseEvent {
        public final Value keptValue;

        RenamedEvent(Value keptValue) {
            this.keptValue = keptValue;
        }
    }
}
