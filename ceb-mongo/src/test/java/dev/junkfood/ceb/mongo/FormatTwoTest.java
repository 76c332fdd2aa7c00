package dev.junkfood.ceb.mongo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.OnSubjects;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.ExportFormat;
import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.binding.Default;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What format 2 stored opens for ever. One log was raised by its first command, and the other goes on from the fixtures of
 * format 1. Each has a transfer that is sequenced, and others that are queued, running, and committed with what they schedule
 * and cancel.
 */
class FormatTwoTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    private static final VerifyOptions SIGNED =
            VerifyOptions.defaults().withKeys(SigningKeys.of("fixture", FormatOneTest.SIGNING_KEY));

    record Transfer(
            String from,
            String to,
            long amount,
            @Default("") String cancels) implements Command, OnSubjects {
        @Override
        public List<String> subjects() {
            return List.of("account/" + from, "account/" + to);
        }
    }

    record Booked(long amount) implements Event {}

    static BusBuilder builder(BusBuilder base) {
        return base.register(Booked.class).handle(Transfer.class, (transfer, context) -> {
            context.on("account/" + transfer.from()).sendEvent(new Booked(-transfer.amount()));
            context.on("account/" + transfer.to()).sendEvent(new Booked(transfer.amount()));
            if (!transfer.cancels().isEmpty()) {
                FormatOneTest.UnlockCommand unlock = new FormatOneTest.UnlockCommand();
                unlock.pin = "4711";
                context.schedule(unlock);
                context.cancel(transfer.cancels());
            }
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"format-2", "format-1-then-2"})
    void theDatabaseAndItsExportVerifyAndExportAsTheyDid(String name) throws IOException {
        AuditLog audit = AuditLog.readOnly(MongoStore.open(Fixtures.restore(name, SERVER.newDatabase())));
        byte[] export = Files.readAllBytes(Fixtures.folder(name).resolve("export.jsonl"));

        assertThat(audit.verify(SIGNED).problems()).isEmpty();
        assertThat(Shop.export(audit, ExportFormat.JSONL)).isEqualTo(export);
        assertThat(AuditLog.verifyExport(new ByteArrayInputStream(export), SIGNED)
                        .problems())
                .isEmpty();
        assertThat(audit.commands(AuditQuery.all().subject("account/b")).items())
                .singleElement()
                .returns(Map.of("account/a", 0L, "account/b", 0L), CommandRecord::expectedVersions);
    }

    @ParameterizedTest
    @ValueSource(strings = {"format-2", "format-1-then-2"})
    void aBusGoesOnWithEverythingThatWasPending(String name) throws IOException {
        try (Bus bus = builder(FormatOneTest.builder(Fixtures.restore(name, SERVER.newDatabase())))
                .build()) {
            bus.step();

            assertThat(Stream.of("committed", "queued transfer", "cancelled", "running transfer")
                            .map(id -> bus.audit()
                                    .command(id)
                                    .orElseThrow()
                                    .command()
                                    .status()))
                    .containsExactly(
                            CommandStatus.PERFORMED,
                            CommandStatus.PERFORMED,
                            CommandStatus.DISCARDED,
                            CommandStatus.INTERRUPTED);
            String scheduled = bus.audit()
                    .command("committed")
                    .orElseThrow()
                    .command()
                    .scheduled()
                    .get(0);
            assertThat(bus.audit()
                            .command(scheduled)
                            .orElseThrow()
                            .events()
                            .get(0)
                            .data())
                    .containsEntry("name", "opened");
            assertThat(bus.audit().history("account/a").stream(Booked.class))
                    .containsExactly(new Booked(-1), new Booked(20), new Booked(-300));
            assertThat(bus.audit().verify().problems()).isEmpty();
        }
    }
}
