package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.SubjectBusyException;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.Store;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Guarantee 6, and history. */
abstract class SubjectsContract extends TestNodes {
    SubjectsContract(Store store) {
        super(store);
    }

    @Test
    void commandsOnOneSubjectEachSeeAllEarlierEventsFromTheVeryFirst() {
        List<Bus> nodes = List.of(liveNode(builder -> builder), liveNode(builder -> builder));
        script = (command, context) ->
                context.sendEvent(new NotedEvent("" + (context.history().fold(0L, (count, event) -> count + 1) + 1)));

        inParallel(
                8,
                sender -> IntStream.range(0, 10)
                        .forEach(i -> nodes.get(sender % 2).sendCommand(workOn("s", "a"))));

        List<EventRecord> events = events(nodes.get(0));
        assertThat(events).extracting(EventRecord::version).isEqualTo(oneTo(80));
        assertThat(events).extracting(event -> Long.parseLong(text(event))).isEqualTo(oneTo(80));
    }

    @Test
    void aBusySubjectEndsInAClearErrorAndOtherSubjectsDoNotWait() {
        Bus bus = node(builder -> builder.subjectWait(Duration.ofMillis(50)));
        Bus other = node(builder -> builder.subjectWait(Duration.ofMillis(50)));
        script = (command, context) -> {
            for (Bus rival : command.text.equals("holder") ? List.of(bus, other) : List.<Bus>of()) {
                assertThatThrownBy(() -> aside(() -> rival.sendCommand(workOn("s", "rival"))))
                        .isInstanceOf(SubjectBusyException.class)
                        .hasMessageContaining("\"s\" is busy");
                aside(() -> rival.sendCommand(workOn("t", "neighbour")));
            }
        };

        bus.sendCommand(workOn("s", "holder"));

        assertThat(commands(bus)).extracting(TestNodes::text).containsExactly("neighbour", "neighbour", "holder");
    }

    @Test
    void aCallerWhoExpectsAnOlderVersionIsRefused() {
        Bus bus = node();
        bus.sendCommand(workOn("s", "a"), SendOptions.defaults().withExpectedVersion(0));

        Outcome stale = bus.sendCommand(workOn("s", "b"), SendOptions.defaults().withExpectedVersion(0));
        bus.sendCommand(workOn("s", "c"), SendOptions.defaults().withExpectedVersion(1));

        assertThat(stale.refusal().orElseThrow().code()).isEqualTo("VersionConflict");
        assertThat(performed).containsExactly("a", "c");
    }

    @Test
    void historyMissesNothingThatIsSequencedWhileItIsRead() {
        InterceptedStore connection = connection();
        Bus reader = node(connection);
        Bus writer = node();
        writer.sendCommand(workOn("s", "a"));
        script = (command, context) -> context.sendEvent(
                new NotedEvent("saw " + context.history().toList().size()));
        connection.after("ledger.query", writer::step);

        reader.sendCommand(workOn("s", "b"));

        assertThat(texts(reader)).containsExactly("a", "saw 1");
    }

    @Test
    void aFoldAppliesOnlyNewEventsAndStaysRightWhenAnotherNodeWrites() {
        Bus bus = node();
        Bus other = node();
        AtomicInteger applied = new AtomicInteger();
        BiFunction<Long, BaseEvent, Long> sum = (total, event) -> {
            applied.incrementAndGet();
            return total + Long.parseLong(((NotedEvent) event).text);
        };
        List<Long> totals = new ArrayList<>();
        script = (command, context) -> {
            if (command.text.equals("read")) {
                totals.add(context.history().fold(0L, sum));
            } else {
                IntStream.range(0, Integer.parseInt(command.text)).forEach(i -> context.sendEvent(new NotedEvent("2")));
            }
        };
        other.sendCommand(workOn("s", "1300"));
        other.step();
        bus.sendCommand(workOn("s", "read"));
        other.sendCommand(workOn("s", "3"));

        bus.sendCommand(workOn("s", "read"));

        assertThat(totals).containsExactly(2600L, 2606L);
        assertThat(bus.audit().history("s").fold(0L, sum)).isEqualTo(2606L);
        assertThat(applied).hasValue(1303);
        assertThat(bus.audit().history("s").stream().map(event -> event.record().version()))
                .isEqualTo(oneTo(1303));
    }

    @Test
    void aNestedCommandIsLinkedToItsCause() {
        Bus bus = node();
        script = (command, context) -> {
            if (command.text.equals("parent")) {
                context.sendCommand(workOn("t", "through the context"));
                bus.sendCommand(work("through the bus"));
            }
        };

        bus.sendCommand(workOn("s", "parent"), withId("p").withOrigin("user:7").withCorrelationId("request"));

        assertThat(commands(bus).subList(0, 2)).allSatisfy(child -> {
            assertThat(child.causationId()).contains("p");
            assertThat(child.correlationId()).isEqualTo("request");
            assertThat(child.origin()).contains("user:7");
        });
    }

    @Test
    void aNestedCommandOnAHeldSubjectFailsAtOnce() {
        Bus bus = node();
        script = (command, context) -> context.sendCommand(workOn(command.text.equals("parent") ? "t" : "s", "child"));

        assertThatThrownBy(() -> bus.sendCommand(workOn("s", "parent")))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("would wait for itself");
        assertThat(performed).containsExactly("parent", "child");
    }
}
