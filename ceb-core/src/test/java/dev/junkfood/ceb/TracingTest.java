package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.tracing.Tracing;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TracingTest {
    private final Store store = new InMemoryStore();
    private final Paths paths = new Paths();

    /** Names each span by the path of spans that leads to it. */
    private static final class Paths implements Tracing {
        final List<String> ended = new ArrayList<>();
        String current;

        @Override
        public String current() {
            return current;
        }

        @Override
        public Span performing(CommandRecord command) {
            return start(command, command.type());
        }

        @Override
        public Span handling(String subscription, EventRecord event) {
            return start(event, subscription);
        }

        private Span start(MessageRecord record, String name) {
            String outer = current;
            current = record.trace().orElse("") + "/" + name;
            return thrown -> {
                ended.add(
                        current + (thrown == null ? "" : " " + thrown.getClass().getSimpleName()));
                current = outer;
            };
        }
    }

    @Test
    void aTraceGoesThroughTheQueueToASubscriberOnAnotherNode() {
        try (Bus sender = Accounts.builder(store)
                        .delayAll()
                        .workers(0)
                        .tracing(paths)
                        .build();
                Bus worker = Accounts.builder(store).tracing(paths).build()) {
            worker.subscribe("credits", Accounts.Credited.class, (event, record) -> {});
            worker.subscribe("debits", Accounts.Debited.class, (event, record) -> {});
            paths.current = "request";
            sender.sendCommand(new Accounts.Deposit("a", 1));
            paths.current = null;

            worker.step();

            assertThat(paths.ended).containsExactly("request/deposit", "request/deposit/credits");
            assertThat(worker.audit().verify().ok()).isTrue();
        }
    }

    @Test
    void aSpanEndsWithWhatItsHandlerThrew() {
        try (Bus bus = Accounts.builder(store).tracing(paths).build()) {
            bus.sendCommand(new Accounts.Withdraw("a", 1));

            assertThat(paths.ended).containsExactly("/withdraw Refusal");
            assertThat(paths.current).isNull();
        }
    }

    @Test
    void withNoHookNothingIsStored() {
        try (Bus bus = Accounts.builder(store).build()) {
            CommandReport report =
                    bus.sendCommand(new Accounts.Deposit("a", 1)).report().orElseThrow();

            assertThat(report.command().fields()).doesNotContainKey("trace");
            assertThat(report.events().get(0).fields()).doesNotContainKey("trace");
        }
    }
}
