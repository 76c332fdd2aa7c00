package dev.junkfood.ceb.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.binding.Personal;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class EraseTest {
    private static final String KEYS = "old=hex:" + "01".repeat(32) + ",new=hex:" + "02".repeat(32);

    @RegisterExtension
    final Shop shop = new Shop();

    record Signed(
            String customer, @Personal(of = "customer") String name) implements Event {}

    @Test
    void itShowsWhatWouldGoErasesItAndTheLogVerifiesAgainstTheEarlierHead() {
        sign(shop.bus());
        String head = shop.ceb("verify").head();
        assertThat(shop.ceb("data", "--person", "c1").succeeded())
                .hasLineCount(1)
                .contains("Ann Adams");
        assertThat(shop.ceb("erase", "--person", "c1", "--dry-run").succeeded())
                .contains("1 value from 1 record", "signed /data/name");
        assertThat(shop.ceb("verify").head()).isEqualTo(head);

        Run erased =
                shop.ceb("erase", "--person", "c1", "--reason", "request 7", "--origin", "dpo", "--yes", "--progress");

        assertThat(erased.succeeded()).contains("erased: 1 value in 1 record");
        assertThat(erased.err()).contains("Erased 1 of 1 records");
        assertThat(shop.ceb("export").succeeded())
                .contains("Bob Brown", "request 7", "\"origin\":\"dpo\"", "ceb.person_erased")
                .doesNotContain("Ann Adams");
        assertThat(shop.ceb("verify", "--head", head).succeeded()).contains("erased: 1 value in 1 record");
        assertThat(shop.ceb("tail", "--commands", "--after", "0").succeeded()).contains("\"_type\":\"ceb.erase\"");
    }

    @Test
    void onATerminalItAsksForAReasonAndForConsent() {
        sign(shop.bus());
        String[] args = shop.args("erase", "--person", "c1");

        assertThat(Stream.of("asked\nno\n", "\nerase\n", "").map(typed -> Run.with(Map.of(), typed, true, args)))
                .allMatch(run -> run.code() == 2 && run.err().contains("Nothing was erased"));
        assertThat(shop.ceb("export").succeeded()).contains("Ann Adams");

        Run.with(Map.of(), "by letter\nerase\n", true, args).succeeded();
        assertThat(shop.ceb("export").succeeded()).contains("by letter").doesNotContain("Ann Adams");
    }

    @Test
    void itSignsWithTheKeyOfTheLastPage() {
        SigningKeys keys = SigningKeys.of("new", HexFormat.of().parseHex("02".repeat(32)));
        sign(shop.bus().signingKeys(keys));
        String[] args = shop.args("erase", "--person", "c1", "--reason", "asked", "--yes");
        assertThat(Run.ceb(args).err()).contains("signed with the key \"new\"");

        Run.with(Map.of("CEB_SIGNING_KEYS", KEYS), "", false, args).succeeded();

        try (Bus bus = shop.bus().signingKeys(keys).build()) {
            assertThat(bus.audit().verify().problems()).isEmpty();
            assertThat(bus.audit().dataOf("c1")).isEmpty();
        }
    }

    @Test
    void aMistakeIsNamedAndErasesNothing() {
        sign(shop.bus());
        String head = shop.ceb("verify").head();

        shop.ceb("erase", "--person", "c1").failedSaying("--reason and --yes");
        shop.ceb("erase", "--person", "c1", "--yes").failedSaying("--reason and --yes");
        shop.ceb("erase", "--dry-run").failedSaying("names nothing");
        shop.ceb("erase", "--type", "signed", "--dry-run").failedSaying("before with type");
        shop.ceb("erase", "--before", "last year", "--dry-run").failedSaying("not a time");
        shop.ceb("erase", "--record", "nope", "--dry-run").failedSaying("No command or event");
        Run.ceb("erase", "log.jsonl", "--person", "c1", "--dry-run").failedSaying("works on MongoDB");
        assertThat(Run.with(
                                Map.of("CEB_SIGNING_KEYS", KEYS),
                                "",
                                false,
                                shop.args("erase", "--person", "c1", "--reason", "asked", "-y"))
                        .err())
                .contains("not signed");

        assertThat(shop.ceb("verify").head()).isEqualTo(head);
    }

    private static void sign(BusBuilder setup) {
        try (Bus bus = setup.register(Signed.class).build()) {
            bus.sendEvent(new Signed("c1", "Ann Adams"));
            bus.sendEvent(new Signed("c2", "Bob Brown"));
        }
    }
}
