package dev.junkfood.ceb.test;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.SubjectBusyException;
import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.health.Finding;
import dev.junkfood.ceb.store.Store;
import org.junit.jupiter.api.Test;

/** A node with the wrong signing key harms only itself. */
abstract class KeysContract extends TestNodes {
    private static final SigningKeys RIGHT = keys("2030", "r");

    KeysContract(Store store) {
        super(store);
    }

    @Test
    void aNodeWithTheRightIdAndOtherBytesIsRefusedBeforeAndAfterTheFirstPage() {
        Bus bus = signed(RIGHT);
        bus.sendCommand(workOn("s", "paid"));
        bus.sendCommand(work("queued"), queued("q"));

        assertThatThrownBy(() -> signed(keys("2030", "w"))).hasMessageContaining("\"2030\" has other bytes");
        bus.step();
        assertThatThrownBy(() -> signed(keys("2030", "w"))).hasMessageContaining("\"2030\" has other bytes");

        assertThat(texts(bus)).containsExactly("paid", "queued");
        assertWhole(bus);
    }

    @Test
    void aNodeWithNoKeyOrAnotherIsRefusedOnceTheStoreIsSigned() {
        Bus bus = signed(RIGHT);
        bus.sendCommand(work("paid"));
        bus.step();

        assertThatThrownBy(this::node).hasMessageContaining("signingKeys");
        assertThatThrownBy(() -> signed(keys("2031", "n"))).hasMessageContaining("\"2030\"");
    }

    @Test
    void aRunningNodeThatMeetsANewKeyStopsAndLeavesTheCommitAlone() {
        assumeTrue(store.metadata().isPresent(), "The store keeps no record of keys.");
        Bus old = signed(RIGHT);
        Bus rotated =
                signed(keys("2031", "n").alsoAccepting("2030", "r".repeat(32).getBytes(UTF_8)));
        rotated.sendCommand(workOn("s", "paid"));

        assertThatThrownBy(() -> old.sendCommand(workOn("s", "again"))).hasMessageContaining("This bus has stopped");

        assertThat(old.health().isUp()).isFalse();
        assertThat(old.health().problems()).singleElement().asString().contains("\"2031\"");
        assertThat(texts(rotated)).containsExactly("paid");
        assertThat(rotated.health().setAside()).isZero();
        assertWhole(rotated);
    }

    @Test
    void aCommitThatWasSetAsideHoldsItsSubjectUntilAnOperatorPutsItBack() {
        Bus unsigned = node();
        Bus bus = signed(RIGHT);
        String id = unsigned.sendCommand(workOn("s", "paid")).id();
        bus.step();

        assertThat(findings(bus)).containsExactly(Finding.Kind.ROW_SET_ASIDE);
        assertThatThrownBy(() -> bus.sendCommand(workOn("s", "past it")))
                .isInstanceOf(SubjectBusyException.class)
                .hasMessageContaining(id);
        assertThatThrownBy(() -> bus.queue().restore(id, "operator")).hasMessageContaining("signature does not verify");
        assertThat(bus.queue().restoreUnverified(id, "operator")).isTrue();
        bus.sendCommand(workOn("s", "next"));

        assertThat(events(bus))
                .extracting(event -> text(event) + " " + event.version())
                .containsExactly("paid 1", "next 2");
        assertThat(operatorRecords(bus)).containsExactly("ceb.row_restore performed operator");
        assertWhole(bus);
    }

    private Bus signed(SigningKeys keys) {
        return node(builder -> builder.signingKeys(keys));
    }

    private static SigningKeys keys(String id, String letter) {
        return SigningKeys.of(id, letter.repeat(32).getBytes(UTF_8));
    }
}
