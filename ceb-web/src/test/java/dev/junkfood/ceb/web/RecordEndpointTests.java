package dev.junkfood.ceb.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.binding.Default;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.web.Site.Answer;
import jakarta.validation.constraints.NotBlank;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RecordEndpointTests {
    private final BusBuilder builder = Bus.builder(new InMemoryStore())
            .steppedByHand()
            .register(Paid.class)
            .handle(Pay.class, (pay, context) -> context.sendEvent(new Paid(pay.amount())))
            .handle(Close.class, (close, context) -> {})
            .handle(Hidden.class, (hidden, context) -> {})
            .delay(Close.class);
    private Bus bus;
    private Site site;

    record Pay(
            @NotBlank String account,
            @Default("5") int amount,
            @Sensitive String pin) implements Command {
        Pay {
            if (amount % 5 != 0) {
                throw new IllegalArgumentException("Pay in fives.");
            }
        }
    }

    record Close() implements Command {}

    record Hidden() implements Command {}

    record Paid(int amount) implements Event {}

    private void start(UnaryOperator<CommandEndpoint.Builder> rule) throws Exception {
        bus = builder.build();
        CommandEndpoint.Builder endpoint =
                CommandEndpoint.builder(bus).expose(Pay.class, Close.class).origin(Site::user);
        site = Site.onJetty(rule.apply(endpoint).build(), "/c/*");
    }

    @AfterEach
    void stop() throws Exception {
        site.server().close();
        bus.close();
    }

    @Test
    void aRecordIsSentAndReadBackWithItsDefaultAndWithoutItsSecret() throws Exception {
        start(endpoint -> endpoint.allowSending((request, type) -> true));

        Answer paid = site.post("/c/pay", "account=a&pin=s3cret");
        Answer queued = site.post("/c/close", "");
        bus.step();

        assertThat(paid.each("/events", "/data/amount")).containsExactly("5");
        assertThat(paid.body()).doesNotContain("s3cret");
        assertThat(queued.status()).isEqualTo(202);
        assertThat(site.get(queued.header("Location")).at("/status")).isEqualTo("performed");
        assertThat(site.post("/c/hidden", "").error()).isEqualTo("404 UnknownCommand");
    }

    @Test
    void aConstructorsRefusalIsAnsweredAsInvalidWithTheOtherViolations() throws Exception {
        start(endpoint -> endpoint.allowSending((request, type) -> true));

        Answer answer = site.post("/c/pay", "amount=7");

        assertThat(answer.error()).isEqualTo("422 Invalid");
        assertThat(answer.each("/errors", "/message")).containsExactly("Pay in fives.", "must not be blank");
    }

    @Test
    void aRuleIsAskedAboutTheRecordsClass() throws Exception {
        start(endpoint -> endpoint.allowSending((request, type) -> type != Close.class));

        assertThat(site.post("/c/close", "").error()).isEqualTo("403 Forbidden");
        assertThat(site.post("/c/pay", "account=a").status()).isEqualTo(200);
    }

    @Test
    void aRuleThatWasWrittenForBaseCommandsIsAskedToo() throws Exception {
        start(endpoint -> endpoint.allow((request, type) -> !bus.nameOf(type).equals("close")));

        assertThat(site.post("/c/close", "").error()).isEqualTo("403 Forbidden");
        assertThat(site.post("/c/pay", "account=a").status()).isEqualTo(200);
    }

    @Test
    void anAnswerThatWasNotStoredNamesTheRecords() throws Exception {
        builder.interceptCommands(Pay.class, (pay, options, next) -> Outcome.performed(pay, List.of(new Paid(5))));
        start(endpoint -> endpoint.allowSending((request, type) -> true));

        Answer answer = site.post("/c/pay", "account=a");

        assertThat(answer.at("/command/_type")).isEqualTo("pay");
        assertThat(answer.each("/events", "/_type")).containsExactly("paid");
    }
}
