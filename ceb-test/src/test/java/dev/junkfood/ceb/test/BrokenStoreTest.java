package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectNestedMethod;

import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows.Change;
import dev.junkfood.ceb.store.Store;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** The contract has teeth: each way of breaking a store fails the test that is there for it. */
class BrokenStoreTest {
    private static BiConsumer<InterceptedStore, Store> breakage;

    static Stream<Arguments> breakages() {
        return Stream.of(
                broken(
                        "ignores the token",
                        StoreContract.Faults.class,
                        "aCommitThatCrossesATakeoverWins",
                        (tap, real) -> tap.always(
                                "pending.update",
                                (call, arguments) -> real.pending()
                                        .update(each(arguments.get(0), Change.class)
                                                .flatMap(change ->
                                                        real
                                                                .pending()
                                                                .find(List.of(change.next()
                                                                        .id()))
                                                                .stream()
                                                                .map(stored ->
                                                                        new Change(stored, change.next(), false)))
                                                .toList()))),
                broken(
                        "ignores the lease in a takeover",
                        StoreContract.Faults.class,
                        "aRenewalThatCrossesATakeoverWins",
                        (tap, real) -> tap.always(
                                "pending.update",
                                (call, arguments) -> real.pending()
                                        .update(each(arguments.get(0), Change.class)
                                                .map(change -> new Change(change.expected(), change.next(), false))
                                                .toList()))),
                broken(
                        "has no lock index",
                        StoreContract.Subjects.class,
                        "aBusySubjectEndsInAClearErrorAndOtherSubjectsDoNotWait",
                        (tap, real) -> tap.always(
                                "pending.insert",
                                (call, arguments) -> real.pending()
                                        .insert(each(arguments.get(0), PendingRow.class)
                                                .map(BrokenStoreTest::withoutLock)
                                                .toList()))),
                broken(
                        "accepts a page twice",
                        StoreContract.Operations.class,
                        "aPageNumberIsTakenOnce",
                        (tap, real) -> tap.always("ledger.append", (call, arguments) -> call.get() != null)),
                broken(
                        "drops records",
                        StoreContract.Order.class,
                        "theLoserOfARaceForAPageStartsOver",
                        (tap, real) -> tap.once("ledger.copy", (call, arguments) -> null)),
                broken(
                        "hides keys",
                        StoreContract.Audit.class,
                        "aRecordThatNoPageListsIsNamedInTheLogAndInItsExport",
                        (tap, real) -> tap.always("ledger.forEachKey", (call, arguments) -> null)));
    }

    @ParameterizedTest(name = "a store that {0}")
    @MethodSource("breakages")
    void theContractFailsABrokenStore(
            String name, Class<?> part, String test, BiConsumer<InterceptedStore, Store> how) {
        assertThat(run(part, test, (tap, real) -> {}).getTestsSucceededCount()).isOne();
        assertThat(run(part, test, how).getTestsFailedCount()).isOne();
    }

    private static TestExecutionSummary run(Class<?> part, String test, BiConsumer<InterceptedStore, Store> how) {
        breakage = how;
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(selectNestedMethod(List.of(Broken.class), part, test))
                                .build(),
                        listener);
        return listener.getSummary();
    }

    private static Arguments broken(String name, Class<?> part, String test, BiConsumer<InterceptedStore, Store> how) {
        return Arguments.of(name, part, test, how);
    }

    private static <T> Stream<T> each(Object list, Class<T> type) {
        return ((List<?>) list).stream().map(type::cast);
    }

    private static PendingRow withoutLock(PendingRow row) {
        Map<String, Object> fields = new LinkedHashMap<>(row.fields());
        fields.remove("lock");
        return new PendingRow(fields);
    }

    static class Broken extends StoreContract {
        @Override
        protected Store newStore() {
            Store real = new InMemoryStore();
            InterceptedStore tap = new InterceptedStore(real, () -> Duration.ZERO);
            breakage.accept(tap, real);
            return tap.store();
        }
    }
}
