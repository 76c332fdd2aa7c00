package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.CommandFailedException;
import dev.junkfood.ceb.IdConflictException;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.StillRunningException;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.Store;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Guarantees 1, 2, 4 and 10 while the store is well. */
abstract class SendingContract extends TestNodes {
    SendingContract(Store store) {
        super(store);
    }

    @Test
    void aCommandIsStoredBeforeItIsPerformedAndItsEventsAppearOnlyWithItsOutcome() {
        Bus reader = node();
        script = (command, context) -> {
            context.sendEvent(new NotedEvent("one"));
            context.sendEvent(new NotedEvent("two"));
            CommandReport meanwhile = reader.audit().command("c").orElseThrow();
            assertThat(meanwhile.command().status()).isEqualTo(CommandStatus.RUNNING);
            assertThat(meanwhile.events()).isEmpty();
            assertThat(events(reader)).isEmpty();
        };

        node().sendCommand(work("a"), withId("c"));

        CommandReport report = reader.audit().command("c").orElseThrow();
        assertThat(report.command().status()).isEqualTo(CommandStatus.PERFORMED);
        assertThat(report.events()).extracting(TestNodes::text).containsExactly("one", "two");
    }

    @Test
    void aBusReadsItsOwnWrites() {
        Bus bus = liveNode(builder -> builder);

        inParallel(4, sender -> {
            for (int i = 0; i < 10; i++) {
                Outcome outcome = bus.sendCommand(work("a"));
                EventRecord event = outcome.events().get(0).record();
                assertThat(bus.audit()
                                .events(AuditQuery.all().correlationId(outcome.id()))
                                .items())
                        .extracting(EventRecord::id)
                        .containsExactly(event.id());
                assertThat(bus.audit().commandOf(event).orElseThrow().command().sequence())
                        .isPositive();
            }
        });
    }

    @Test
    void aRefusalAndAFailureAreRecordedAndDropTheirEvents() {
        Bus bus = node();
        script = (command, context) -> {
            context.sendEvent(new NotedEvent("dropped"));
            throw command.text.equals("no") ? new Refusal("No", "Not today.") : new IllegalStateException("broken");
        };

        Outcome refused = bus.sendCommand(work("no"));
        assertThatThrownBy(() -> bus.sendCommand(work("break")))
                .isInstanceOf(IllegalStateException.class)
                .hasMessage("broken");

        assertThat(refused.refusal()).contains(new Reason("No", "Not today."));
        assertThat(commands(bus))
                .extracting(CommandRecord::status)
                .containsExactly(CommandStatus.REFUSED, CommandStatus.FAILED);
        assertThat(commands(bus).get(1).error()).contains(new Reason("IllegalStateException", "broken"));
        assertThat(events(bus)).isEmpty();
    }

    @Test
    void aCallersIdReplaysTheOutcomeBeforeAndAfterSequencing() {
        Bus bus = node();
        String event =
                bus.sendCommand(work("a"), withId("c")).events().get(0).record().id();

        Outcome before = node().sendCommand(work("a"), withId("c"));
        bus.step();
        Outcome after = node().sendCommand(work("a"), withId("c"));

        assertThat(List.of(before, after))
                .allSatisfy(replay -> assertThat(replay.events())
                        .extracting(each -> each.record().id())
                        .containsExactly(event));
        assertThat(performed).hasSize(1);
        assertThat(store.pending().find(List.of("c"))).isEmpty();
    }

    @Test
    void theSameIdWithOtherDataIsAnError() {
        Bus bus = node();
        bus.sendCommand(work("a"), withId("c"));

        assertThatThrownBy(() -> bus.sendCommand(work("b"), withId("c"))).isInstanceOf(IdConflictException.class);
        bus.step();
        assertThatThrownBy(() -> bus.sendCommand(work("b"), withId("c"))).isInstanceOf(IdConflictException.class);
        assertThat(texts(bus)).containsExactly("a");
    }

    @Test
    void aFailureIsReplayedAsAnExceptionAndARunningIdSaysSo() {
        Bus bus = node();
        script = (command, context) -> {
            assertThatThrownBy(() -> aside(() -> bus.sendCommand(work("a"), withId("c"))))
                    .isInstanceOf(StillRunningException.class);
            throw new IllegalStateException("broken");
        };
        assertThatThrownBy(() -> bus.sendCommand(work("a"), withId("c"))).hasMessage("broken");

        assertThatThrownBy(() -> bus.sendCommand(work("a"), withId("c")))
                .isInstanceOf(CommandFailedException.class)
                .hasMessageContaining("broken");
        assertThat(performed).hasSize(1);
    }

    @Test
    void rivalSendsOfOneIdHaveOneEffect() {
        List<Bus> nodes = List.of(liveNode(builder -> builder), liveNode(builder -> builder));

        inParallel(8, sender -> {
            for (int i = 0; i < 15; i++) {
                try {
                    nodes.get(sender % 2).sendCommand(work("t" + i), withId("c" + i));
                } catch (StillRunningException rival) {
                    assertThat(rival).hasMessageContaining("c" + i);
                }
            }
        });

        assertThat(performed).hasSize(15).doesNotHaveDuplicates();
        assertThat(texts(nodes.get(0))).containsExactlyInAnyOrderElementsOf(performed);
    }

    @Test
    void anEventSentAloneIsStoredOnceForItsId() {
        Bus bus = node();

        bus.sendEvent(new NotedEvent("a"), withId("e").withOrigin("import"));
        bus.sendEvent(new NotedEvent("a"), withId("e"));
        bus.step();
        BaseEvent replayed = bus.sendEvent(new NotedEvent("a"), withId("e"));

        assertThat(replayed.record().origin()).contains("import");
        assertThat(replayed.record().commandId()).isEmpty();
        assertThat(texts(bus)).containsExactly("a");
        assertThatThrownBy(() -> bus.sendEvent(new NotedEvent("b"), withId("e")))
                .isInstanceOf(IdConflictException.class);
        assertWhole(bus);
    }

    @Test
    void twoEqualEventsAreBothStored() {
        Bus bus = node();
        script = (command, context) -> {
            NotedEvent same = new NotedEvent("same");
            context.sendEvent(same);
            context.sendEvent(same);
        };

        Outcome outcome = bus.sendCommand(work("a"));

        assertThat(outcome.events())
                .extracting(event -> event.record().id())
                .hasSize(2)
                .doesNotHaveDuplicates();
        assertThat(texts(bus)).containsExactly("same", "same");
    }

    @Test
    void eventsTooLargeForADocumentFailTheirCommandAndNoOther() {
        Bus bus = node();
        String mebibyte = "x".repeat(1 << 20);
        script = (command, context) -> {
            for (int i = 0; i < (command.text.equals("0") ? 17 : 1); i++) {
                context.sendEvent(new NotedEvent(command.text.equals("0") ? mebibyte : "small"));
            }
        };

        inParallel(6, sender -> {
            Throwable thrown = catchThrowable(() -> bus.sendCommand(work("" + sender), withId("c" + sender)));
            assertThat(thrown == null ? "" : thrown.getMessage()).matches(sender == 0 ? ".*the limits are.*" : "");
        });

        assertThat(command(bus, "c0").status()).isEqualTo(CommandStatus.FAILED);
        assertThat(texts(bus)).hasSize(5).containsOnly("small");
    }

    @Test
    void valuesComeBackExactly() {
        ValuesEvent sent = new ValuesEvent();
        sent.decimals = Stream.of("12.50", "-0.001", "1E+3", "0.00", "7", "1.2345678901234567890123456789012345678901")
                .map(BigDecimal::new)
                .toList();
        sent.longs = List.of(Long.MIN_VALUE, Long.MAX_VALUE, 9007199254740993L, 0L);
        sent.time = Instant.parse("2026-03-04T05:06:07.123456789Z");
        for (String key : List.of(
                "a.b", "$date", "$numberLong", "%2E", "100%", "", "%decimal", "data", "created_at", "Grüße😀")) {
            sent.texts.put(key, "\"\\\n\0" + key);
        }
        node(builder -> builder.register(ValuesEvent.class)).sendEvent(sent);
        Bus reader = node(builder -> builder.register(ValuesEvent.class));

        ValuesEvent read = (ValuesEvent) reader.audit().read(events(reader).get(0));

        assertThat(read.decimals).isEqualTo(sent.decimals);
        assertThat(read.longs).isEqualTo(sent.longs);
        assertThat(read.time).isEqualTo(sent.time);
        assertThat(read.texts).containsExactlyEntriesOf(sent.texts);
        assertWhole(reader);
    }

    static final class ValuesEvent extends BaseEvent {
        public List<BigDecimal> decimals = List.of();
        public List<Long> longs = List.of();
        public Map<String, String> texts = new LinkedHashMap<>();
        public Instant time = Instant.EPOCH;
    }
}
