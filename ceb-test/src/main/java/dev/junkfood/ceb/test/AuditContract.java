package dev.junkfood.ceb.test;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.SubjectBusyException;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.Listing;
import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.audit.Verification;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.Store;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Queries, and guarantees 8 and 9 as far as a store's own operations can test them. */
abstract class AuditContract extends TestNodes {
    private static final String PIN = "pin-4711";
    private static final SigningKeys KEYS = SigningKeys.of("one", "1".repeat(32).getBytes(UTF_8));

    AuditContract(Store store) {
        super(store);
    }

    @Test
    void recordsAreFoundByEachFilter() {
        Bus bus = node();
        bus.sendCommand(workOn("s", "a"), SendOptions.from("ann").withCorrelationId("r1"));
        bus.sendCommand(workOn("t", "b"), SendOptions.from("bob").withCorrelationId("r1"));
        bus.sendCommand(workOn("s", "c"), SendOptions.from("bob").withExpectedVersion(9));
        AuditQuery all = AuditQuery.all();

        Map.of(
                        all.type("work"), "abc",
                        all.type("other"), "",
                        all.origin("bob"), "bc",
                        all.subject("s"), "ac",
                        all.correlationId("r1"), "ab",
                        all.status(CommandStatus.REFUSED), "c",
                        all.origin("bob").subject("s"), "c",
                        all.origin("{\"$ne\": \"x\"}"), "",
                        all.newestFirst().limit(2), "cb")
                .forEach((query, expected) ->
                        assertThat(joined(bus.audit().commands(query))).isEqualTo(expected));
        Map.of(
                        all.type("noted"),
                        "ab",
                        all.origin("bob"),
                        "b",
                        all.subject("s"),
                        "a",
                        all.correlationId("r1").newestFirst(),
                        "ba")
                .forEach((query, expected) ->
                        assertThat(joined(bus.audit().events(query))).isEqualTo(expected));
    }

    @Test
    void timeFiltersCompareInstants() {
        List<Instant> times = Stream.of("05", "05.1", "05.12")
                .map(second -> Instant.parse("2026-01-01T00:00:" + second + "Z"))
                .toList();
        for (int i = 0; i < 3; i++) {
            Clock clock = Clock.fixed(times.get(i), ZoneOffset.UTC);
            node(builder -> builder.clock(clock)).sendCommand(work("" + i));
        }
        AuditLog audit = node().audit();

        assertThat(joined(audit.events(AuditQuery.all().from(times.get(1))))).matches("12|21");
        assertThat(joined(audit.commands(
                        AuditQuery.all().from(times.get(0).plusNanos(1)).until(times.get(2)))))
                .isEqualTo("1");
    }

    @Test
    void pagingIsStableWhileWritesGoOn() {
        Bus bus = node();
        List.of("a", "b", "c").forEach(text -> bus.sendCommand(work(text)));
        AuditQuery newest = AuditQuery.all().newestFirst().limit(2);

        Listing<CommandRecord> first = bus.audit().commands(newest);
        bus.sendCommand(work("d"));
        Listing<CommandRecord> second = bus.audit().commands(newest.after(first.next()));
        Listing<CommandRecord> end = bus.audit().commands(newest.after(second.next()));

        assertThat(Stream.of(first, second, end).map(AuditContract::joined)).containsExactly("cb", "a", "");
    }

    @Test
    void verificationRaisesNoAlarmOverWritesMadeWhileItRuns() {
        InterceptedStore connection = connection();
        Bus verifier = node(connection);
        Bus writer = node();
        writer.sendCommand(work("before"));
        connection.always("ledger.forEachKey", (call, arguments) -> {
            writer.sendCommand(work("meanwhile"));
            writer.step();
            return call.get();
        });

        Verification verification = verifier.audit().verify();

        assertThat(verification.problems()).isEmpty();
        assertThat(verification.records()).isEqualTo(2);
        assertThat(writer.audit()
                        .verify(VerifyOptions.defaults().withEarlierHead(verification.head()))
                        .problems())
                .isEmpty();
    }

    @Test
    void aRecordThatNoPageListsIsNamedInTheLogAndInItsExport() throws IOException {
        Bus bus = node();
        bus.sendCommand(work("a"));
        Map<String, Object> forged = new LinkedHashMap<>(events(bus).get(0).fields());
        forged.put("_id", "forged");

        store.ledger().copy(RecordKind.EVENT, List.of(forged));

        Verification exported = AuditLog.verifyExport(new ByteArrayInputStream(export(bus)), VerifyOptions.defaults());
        assertThat(exported).isEqualTo(bus.audit().verify());
        assertThat(exported.problems())
                .extracting(problem -> problem.change() + " " + problem.id())
                .containsExactly("ADDED forged");
    }

    @Test
    void withKeysARowThatAnOutsiderWroteIsSetAsideAndNeverRun() {
        Bus outsider = node();
        Bus bus = node(builder -> builder.signingKeys(KEYS));
        outsider.sendCommand(workOn("s", "finished"));
        outsider.sendCommand(work("queued"), SendOptions.defaults().withRunAt(Instant.EPOCH));

        bus.step();

        assertThat(bus.health().setAside()).isEqualTo(2);
        assertThatThrownBy(() -> bus.sendCommand(workOn("s", "too early"))).isInstanceOf(SubjectBusyException.class);
        bus.queue().setAside(0, 10).forEach(row -> bus.queue().discardSetAside(row.id(), "operator"));
        bus.sendCommand(workOn("s", "signed"));
        assertThat(performed).containsExactly("finished", "signed");
        assertThat(events(bus))
                .extracting(event -> text(event) + " " + event.version())
                .containsExactly("signed 1");
        assertWhole(bus);
    }

    @Test
    void aSensitiveValueIsEncryptedInTheQueueAndIsInNoRecordOrError() throws IOException {
        UnaryOperator<BusBuilder> setup = builder -> builder.register(UnlockCommand.class)
                .signingKeys(KEYS)
                .retries(new RetryPolicy(1, Duration.ZERO, Duration.ZERO));
        byte[] former = new byte[32];
        Bus sender = node(builder -> setup.apply(builder).encryptionKey(former).workers(0));
        Bus keyless = node(setup);
        Bus worker = node(
                builder -> setup.apply(builder).encryptionKey("2".repeat(16).getBytes(UTF_8), former));
        Map<String, ?> params = Map.of("doors", List.of(Map.of("name", "front", "pin", PIN)));

        Throwable thrown = catchThrowable(() -> sender.sendCommand("unlock", params));
        sender.sendCommand("unlock", params, withId("q").withRunAt(Instant.EPOCH));
        keyless.step();
        String waiting = store.pending().find(List.of("q")).toString();
        worker.step();
        String dead = store.pending().find(List.of("q")).toString();
        worker.queue().discard("q", "operator");

        assertThat(performed).containsExactly(PIN, PIN);
        assertThat(thrown).hasNoCause();
        assertThat(List.of(thrown.toString(), waiting, dead, new String(export(worker), UTF_8)))
                .allSatisfy(text -> assertThat(text).contains("[redacted]").doesNotContain(PIN));
        assertThat(new String(export(worker), UTF_8)).doesNotContain("sealed");
    }

    private static String joined(Listing<? extends MessageRecord> listing) {
        return listing.items().stream().map(TestNodes::text).collect(Collectors.joining());
    }

    record Door(String name, @Sensitive String pin) {}

    static final class UnlockCommand extends BaseCommand {
        public List<Door> doors = List.of();

        @Override
        public void perform(CommandContext context) {
            context.service(TestNodes.class).performed.add(doors.get(0).pin());
            throw new IllegalStateException(
                    "It stays shut for " + doors, new IllegalArgumentException("Wrong: " + doors));
        }
    }
}
