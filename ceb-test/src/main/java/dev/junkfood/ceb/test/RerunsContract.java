package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.Store;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;

/** A rerun repeats nothing, no state leaks from one command to the next, and a chain of causes can be followed. */
abstract class RerunsContract extends TestNodes {
    @SuppressWarnings("UnnecessaryLambda") // A fold is cached by the identity of its function.
    private static final BiFunction<List<String>, BaseEvent, List<String>> COLLECT = (texts, event) -> {
        List<String> more = new ArrayList<>(texts);
        more.add(((NotedEvent) event).text);
        return more;
    };

    RerunsContract(Store store) {
        super(store);
    }

    @Test
    void whatARefusedCommandAddsToItsFoldIsNotSeenByTheNext() {
        List<String> seen = new ArrayList<>();
        script = (command, context) -> {
            List<String> state = context.history().fold(new ArrayList<>(), COLLECT);
            seen.add(state.toString());
            state.add("made up");
            if (command.text.equals("refused")) {
                throw new Refusal("No", "No.");
            }
            context.sendEvent(new NotedEvent(command.text));
        };
        Bus bus = node();

        List.of("a", "refused", "b", "c").forEach(text -> bus.sendCommand(workOn("s", text)));

        assertThat(seen).containsExactly("[]", "[a]", "[a]", "[a, b]");
    }

    @Test
    void aChildWhoseSubjectIsMadeUpInEachRunIsSentOnce() {
        Bus bus = node(builder ->
                builder.register(OpenCommand.class).retries(new RetryPolicy(3, Duration.ZERO, Duration.ZERO)));
        script = (command, context) -> {
            context.sendCommand(new OpenCommand());
            if (context.record().attempts() < 3) {
                throw new IllegalStateException("Not yet.");
            }
        };
        bus.sendCommand(work("parent"), queued("parent"));

        bus.step();

        assertThat(command(bus, "parent").status()).isEqualTo(CommandStatus.PERFORMED);
        assertThat(texts(bus)).containsExactly("opened");
    }

    @Test
    void anOperatorsRetryRunsARefusedChildAgainAndNotAPerformedOne() {
        AtomicBoolean mended = new AtomicBoolean();
        script = (command, context) -> {
            if (command.text.equals("parent")) {
                context.sendCommand(workOn("a", "works"));
                if (context.sendCommand(workOn("b", "refuses")).status() == Outcome.Status.REFUSED) {
                    throw new IllegalStateException("The child was refused.");
                }
            } else if (command.text.equals("refuses") && !mended.get()) {
                throw new Refusal("No", "No.");
            }
        };
        Bus bus = node(builder -> builder.retries(ONCE));
        bus.sendCommand(work("parent"), queued("parent"));
        bus.step();

        mended.set(true);
        bus.queue().retry("parent", "operator");
        bus.step();

        assertThat(performed).containsExactly("parent", "works", "refuses", "parent", "refuses");
        assertThat(command(bus, "parent").status()).isEqualTo(CommandStatus.PERFORMED);
    }

    @Test
    void aCommandFromAHandlerHasTheEventAsItsCause() {
        Bus bus = node();
        bus.subscribe("reactor", event -> {
            if (event.record().position() == 1) {
                bus.sendCommand(work("reaction"), withId("reaction"));
            }
        });
        bus.sendCommand(work("action"), SendOptions.defaults().withCorrelationId("request-7"));

        bus.step();

        assertThat(command(bus, "reaction").causationId())
                .contains(events(bus).get(0).id());
        assertThat(events(bus)).extracting(EventRecord::correlationId).containsExactly("request-7", "request-7");
    }

    static final class OpenCommand extends BaseCommand {
        private final transient String subject = "ticket/" + UUID.randomUUID();

        @Override
        public String subject() {
            return subject;
        }

        @Override
        public void perform(CommandContext context) {
            context.sendEvent(new NotedEvent("opened"));
        }
    }
}
