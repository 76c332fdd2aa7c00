package dev.junkfood.ceb.internal.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.audit.Problem;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.internal.ledger.LedgerEnd;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Ledger;
import dev.junkfood.ceb.store.RecordKind;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class UnlistedRecordsTest {
    private final Ledger ledger = new InMemoryStore().ledger();
    private final Verifier verifier = new Verifier(VerifyOptions.defaults(), null, 0);

    @Test
    void aRecordOnALaterPageOfANewerFormatIsNoFalseAlarm() {
        ledger.append(Map.of("_id", 1L, "format", 99L));
        ledger.copy(RecordKind.EVENT, List.of(Map.of("_id", "e1", "position", 1L, "page", 1L)));

        assertThatThrownBy(() -> LogWalk.walk(ledger, LedgerEnd.EMPTY, verifier))
                .hasMessageContaining("Upgrade the library");
    }

    @Test
    void aRecordThatNamesALaterPageWhichIsNotThereWasAdded() {
        ledger.copy(RecordKind.EVENT, List.of(Map.of("_id", "e1", "position", 1L, "page", 1L)));

        LogWalk.walk(ledger, LedgerEnd.EMPTY, verifier);

        assertThat(verifier.end(0, 0).problems()).extracting(Problem::id).containsExactly("e1");
    }
}
