package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.Erasure;
import dev.junkfood.ceb.audit.Verification;
import dev.junkfood.ceb.binding.Personal;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Ledger;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.SubscriptionRows;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class PersonalFieldsTest {
    private final InMemoryStore store = new InMemoryStore();

    record Misspelled(
            String customer, @Personal(of = "custmer") String name) implements Event {}

    record OfItself(@Personal(of = "email") String email) implements Event {}

    record OfASecret(
            @Sensitive String pin, @Personal(of = "pin") String name) implements Event {}

    record OfAList(List<String> ids, @Personal(of = "ids") String name) implements Event {}

    record Line(@Personal(of = "customer") String note, int quantity) {}

    record Orphaned(List<Line> lines) implements Event {}

    record BadReplacement(
            String customer,
            @Personal(of = "customer", replacement = "old") int age) implements Event {}

    record Address(String street, String city) {}

    record Ordered(
            UUID customer,
            List<Line> lines,
            @Personal(of = "customer") Address address,
            @Personal(of = "customer") Map<String, String> phones,
            @Personal(of = "customer") Optional<LocalDate> born,
            @Personal(of = "customer") int age)
            implements Event {}

    record Join(String customer, @Personal(of = "customer") String name) implements Command {}

    record Addressed(
            String customer, @Personal(of = "customer") String email) implements Event {
        Addressed {
            if (!email.contains("@")) {
                throw new IllegalArgumentException("is no address");
            }
        }
    }

    record Strict(
            String customer, @Personal(of = "customer") String name) implements Event {
        Strict {
            Objects.requireNonNull(name, "name");
        }
    }

    static class LeftEvent extends BaseEvent {
        public long memberId;

        @Personal(of = "memberId")
        public String fullName = "unknown";
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of(Misspelled.class, "Did you mean \"customer\""),
                Arguments.of(OfItself.class, "itself personal"),
                Arguments.of(OfASecret.class, "itself sensitive"),
                Arguments.of(OfAList.class, "cannot be an id"),
                Arguments.of(Orphaned.class, "nor one of an object that encloses it"),
                Arguments.of(BadReplacement.class, "the replacement \"old\""));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aMistakeInTheMarkFailsTheBuild(Class<?> type, String fault) {
        assertThatThrownBy(() -> builder().register(type).build())
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(fault);
    }

    @Test
    void valuesOfEveryShapeAndDepthAreErasedAndReadAsTheirDefaults() {
        UUID customer = UUID.randomUUID();
        try (Bus bus = builder().register(Ordered.class).build()) {
            bus.sendEvent(new Ordered(
                    customer,
                    List.of(new Line("for Ann", 1), new Line(null, 2)),
                    new Address("Elm Street", "Leeds"),
                    Map.of("home", "555"),
                    Optional.of(LocalDate.EPOCH),
                    41));

            assertThat(bus.audit().erase(customer.toString(), "user:7", "asked").values())
                    .isEqualTo(5);

            EventRecord stored = bus.audit().eventsAfter(0, 1).get(0);
            assertThat(stored.erasedFields())
                    .containsExactly("/data/lines/0/note", "/data/address", "/data/phones", "/data/born", "/data/age");
            assertThat((Ordered) Event.unwrap(bus.audit().read(stored))).satisfies(read -> {
                assertThat(read.lines()).containsExactly(new Line(null, 1), new Line(null, 2));
                assertThat(read.address()).isNull();
                assertThat(read.phones()).isNullOrEmpty();
                assertThat(read.born()).isEmpty();
                assertThat(read.age()).isZero();
            });
            assertThat(bus.audit().verify().problems()).isEmpty();
        }
    }

    @Test
    void aClassWithFieldsAndANumberForAnIdIsErasedToo() {
        try (Bus bus = builder().register(LeftEvent.class).build()) {
            bus.sendEvent("left", Map.of("member_id", "7", "full_name", "Ann Adams"));

            bus.audit().erase("7", "user:7", "asked");

            assertThat(((LeftEvent) bus.audit()
                                    .read(bus.audit().eventsAfter(0, 1).get(0)))
                            .fullName)
                    .isEqualTo("unknown");
        }
    }

    @Test
    void aValueThatBelongsToNobodyIsAViolation() {
        try (Bus bus = builder().handle(Join.class, (join, context) -> {}).build()) {
            assertThat(bus.sendCommand("join", Map.of("name", "Ann Adams")).violations())
                    .extracting(Violation::field)
                    .containsExactly("customer");
            assertThat(bus.sendCommand(new Join(" ", "Ann Adams")).violations()).hasSize(1);
            assertThat(bus.sendCommand(new Join(null, null)).violations()).isEmpty();
        }
    }

    @Test
    void anEventThatCouldNotBeReadOnceErasedIsRefused() {
        try (Bus bus = builder().register(Addressed.class).build()) {
            assertThatThrownBy(() -> bus.sendEvent(new Addressed("c1", "ann@example.org")))
                    .hasMessageContainingAll("Addressed", "replacement");
            assertThat(bus.audit().lastPosition()).isZero();
        }
    }

    @Test
    void aConstructorThatRefusesNullGetsAnEmptyValue() {
        try (Bus bus = builder().register(Strict.class).build()) {
            bus.sendEvent(new Strict("c1", "Ann Adams"));

            bus.audit().erase("c1", "user:7", "asked");

            assertThat(Event.unwrap(
                            bus.audit().read(bus.audit().eventsAfter(0, 1).get(0))))
                    .isEqualTo(new Strict("c1", ""));
        }
    }

    @Test
    void theSameValueHasAnotherCommitmentEachTime() {
        try (Bus bus = builder().handle(Join.class, (join, context) -> {}).build()) {
            bus.sendCommand(new Join("c1", "Ann Adams"));
            bus.sendCommand(new Join("c1", "Ann Adams"));
            bus.audit().erase("c1", "user:7", "asked");

            assertThat(bus.audit().commands(AuditQuery.all().type("join")).items().stream()
                            .map(join -> join.fields().get("personal").toString()))
                    .hasSize(2)
                    .doesNotHaveDuplicates()
                    .noneMatch(left -> left.contains("salt"));
        }
    }

    @Test
    void theLedgerKeepsFormatOneUntilAPersonalClassIsSent() {
        try (Bus bus = builder().register(Plain.class, LeftEvent.class).build()) {
            bus.sendEvent(new Plain("a"));
            bus.step();
            assertThat(store.ledger().lastPageAbove(0).orElseThrow()).containsEntry("format", 1L);

            bus.sendEvent(new LeftEvent());

            assertThat(store.ledger().lastPageAbove(0).orElseThrow()).containsEntry("format", 2L);
        }
    }

    @Test
    void aStoreOfTheFirstReleaseWorksUntilErasureIsAskedOfIt() {
        Store old = new Store() {
            @Override
            public Instant now() {
                return store.now();
            }

            @Override
            public void flush() {
                store.flush();
            }

            @Override
            public PendingRows pending() {
                return store.pending();
            }

            @Override
            public Ledger ledger() {
                return store.ledger();
            }

            @Override
            public SubscriptionRows subscriptions() {
                return store.subscriptions();
            }
        };
        assertThatThrownBy(() -> Bus.builder(old).register(LeftEvent.class).build())
                .hasMessageContainingAll("LeftEvent", "@Personal", "Store.erasable()");
        try (Bus bus = Bus.builder(old).register(Plain.class).build()) {
            String id = bus.sendEvent(new Plain("a")).record().id();

            assertThatThrownBy(() -> bus.audit().erase(Erasure.ofRecord(id), "user:7", "asked"))
                    .hasMessageContaining("cannot erase");
            assertThat(bus.audit().verify().records()).isEqualTo(1);
        }
    }

    @Test
    void anErasuresOwnRecordsCannotBeErased() {
        try (Bus bus = builder().register(LeftEvent.class).build()) {
            bus.sendEvent(new LeftEvent());
            String id = bus.audit().erase("0", "user:7", "asked").id();

            assertThatThrownBy(() -> bus.audit().erase(Erasure.ofRecord(id), "user:7", "asked"))
                    .hasMessageContaining("belongs to an erasure");
            assertThat(bus.audit()
                            .erase(
                                    Erasure.ofDataBefore(Instant.now().plusSeconds(30), "ceb.erase_part"),
                                    "user:7",
                                    "asked")
                            .records())
                    .isZero();
            assertThat(bus.audit().verify().problems()).isEmpty();
        }
    }

    @Test
    void aPersonWithManyRecordsIsErasedInPartsWithProgress() {
        try (Bus bus = builder().register(LeftEvent.class).build()) {
            IntStream.range(0, 1100).forEach(i -> bus.sendEvent(new LeftEvent()));
            List<Long> progress = new ArrayList<>();

            bus.audit().erase(Erasure.ofPerson("0"), "user:7", "asked", progress::add);

            assertThat(progress).containsExactly(500L, 1000L, 1100L);
            assertThat(bus.audit().verify())
                    .returns(true, Verification::ok)
                    .returns(1100L, Verification::erasedRecords);
        }
    }

    @MessageType(name = "signed")
    record SignedBefore(
            String customer, @Personal(of = "customer") String name) implements Event {}

    @MessageType(name = "signed", schemaVersion = 2)
    record SignedNow(
            String customer,

            @Personal(of = "customer", replacement = "somebody")
            String fullName) implements Event {}

    @Test
    void anUpcasterMovesAnErasedValueLikeAnyOther() {
        try (Bus earlier = builder().register(SignedBefore.class).build()) {
            earlier.sendEvent(new SignedBefore("c1", "Ann Adams"));
        }
        try (Bus bus = builder()
                .upcast(
                        SignedNow.class,
                        1,
                        data -> Map.of("customer", data.get("customer"), "full_name", data.get("name")))
                .build()) {
            List<EventRecord> delivered = new ArrayList<>();
            bus.subscribeToRecords("hook", SubscriptionOptions.defaults(), delivered::add);

            bus.audit().erase("c1", "user:7", "asked");
            bus.step();

            assertThat(Event.unwrap(
                            bus.audit().read(bus.audit().eventsAfter(0, 1).get(0))))
                    .isEqualTo(new SignedNow("c1", "somebody"));
            assertThat(delivered).extracting(EventRecord::type).containsExactly("signed", PersonErased.TYPE);
            assertThat(delivered.toString()).doesNotContain("Ann Adams");
        }
    }

    record Verify(
            String customer,
            @Personal(of = "customer") @Sensitive String passport) implements Command {}

    @Test
    void aQueuedCommandsEncryptedValueGoesWithItsRow() {
        try (Bus bus = builder()
                .encryptionKey(new byte[16])
                .handle(Verify.class, (verify, context) -> {})
                .delay(Verify.class)
                .build()) {
            String id = bus.sendCommand(new Verify("c1", "X123")).id();
            assertThat(store.pending().find(List.of(id)).get(0).fields()).containsKey("sealed");

            bus.audit().erase("c1", "user:7", "asked");

            assertThat(store.pending().find(List.of(id))).isEmpty();
            assertThat(bus.audit().command(id).orElseThrow().command().status()).isEqualTo(CommandStatus.DISCARDED);
        }
    }

    record Import(int count) implements Command {}

    @Test
    void aCommandsErrorDoesNotKeepTheValuesOfWhatItSent() {
        try (Bus bus = builder()
                .register(SignedBefore.class)
                .handle(Import.class, (command, context) -> {
                    context.sendEvent(new SignedBefore("c1", "Ann Adams"));
                    throw new Refusal("Twice", "Ann Adams is there twice.");
                })
                .build()) {
            String id = bus.sendCommand(new Import(2)).id();

            assertThat(bus.audit().command(id).orElseThrow().command().toJson())
                    .contains("is there twice")
                    .doesNotContain("Ann Adams");
        }
    }

    @Test
    void aHandlerCanEraseAndAClosedBusCannot() {
        Bus bus = builder().register(SignedBefore.class).build();
        try (bus) {
            bus.sendEvent(new SignedBefore("c1", "Ann Adams"));
            bus.subscribe(
                    "forget",
                    SignedBefore.class,
                    (event, record) -> bus.audit().erase(event.customer(), "system", "asked"));

            bus.step();

            assertThat(bus.audit().dataOf("c1")).isEmpty();
        }
        assertThatThrownBy(() -> bus.audit().erase("c2", "user:7", "asked")).hasMessageContaining("closed");
    }

    record Plain(String text) implements Event {}

    private BusBuilder builder() {
        return Bus.builder(store).steppedByHand();
    }
}
