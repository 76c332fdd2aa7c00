package dev.junkfood.ceb.internal.binding;

import static dev.junkfood.ceb.internal.binding.Samples.bound;
import static dev.junkfood.ceb.internal.binding.Samples.faults;
import static dev.junkfood.ceb.internal.binding.Samples.mapper;
import static dev.junkfood.ceb.internal.binding.Samples.refusal;
import static dev.junkfood.ceb.internal.binding.Samples.stored;
import static dev.junkfood.ceb.internal.binding.Samples.unusable;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.internal.document.JsonWriter;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.DayOfWeek;
import java.util.ArrayDeque;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.PriorityQueue;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.CopyOnWriteArraySet;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The JDK's types, Jackson's trees and value classes. */
@SuppressWarnings({"JavaUtilDate", "JdkObsolete"}) // Applications have such fields.
class ValueTypesTest {
    record Jdk(
            EnumSet<DayOfWeek> days,
            EnumMap<DayOfWeek, Date> dates,
            ArrayDeque<String> deque,
            PriorityQueue<Integer> heap,
            ConcurrentMap<Boolean, BigDecimal> concurrent,
            CopyOnWriteArraySet<String> copied,
            OptionalInt count,
            OptionalDouble share) {}

    @Test
    void theJdksCollectionsDatesAndOptionalsComeBackEqual() {
        Jdk sent = new Jdk(
                EnumSet.of(DayOfWeek.MONDAY),
                new EnumMap<>(Map.of(DayOfWeek.FRIDAY, new Date(1500))),
                new ArrayDeque<>(List.of("b", "a")),
                new PriorityQueue<>(List.of(2, 1)),
                new ConcurrentHashMap<>(Map.of(true, BigDecimal.ONE)),
                new CopyOnWriteArraySet<>(List.of("c")),
                OptionalInt.of(3),
                OptionalDouble.empty());

        assertThat(stored(sent))
                .isEqualTo(
                        "{'days':['MONDAY'],'dates':{'FRIDAY':'1970-01-01T00:00:01.500Z'},'deque':['b','a'],'heap':[1,2],"
                                + "'concurrent':{'true':1},'copied':['c'],'count':3,'share':null}");
        assertThat(faults(
                        Jdk.class,
                        Map.of(
                                "days",
                                "someday",
                                "concurrent[no]",
                                "x",
                                "dates[friday]",
                                "2026-03-04T10:00:00.0001Z",
                                "heap",
                                "y")))
                .hasSize(4);
    }

    @Test
    void aValueThatItsDeclaredTypeWouldChangeIsRefused() {
        record Dated(Date when) {}
        record Ranked(SortedSet<Integer> ranks, SortedMap<String, Integer> scores) {}
        record Nested(Optional<Optional<String>> maybe) {}
        SortedSet<Integer> descending = new TreeSet<>(List.of(1, 2)).descendingSet();

        assertThat(refusal(new Dated(new Timestamp(1)))).contains("\"when\" is a java.sql.Timestamp");
        assertThat(refusal(new Ranked(descending, null))).contains("\"ranks\" would read back as a different value");
        assertThat(refusal(new Ranked(null, new TreeMap<>(Map.of("a", 1, "b", 2)).descendingMap())))
                .contains("\"scores\"");
        assertThat(refusal(new Nested(Optional.of(Optional.empty())))).contains("\"maybe\"");
    }

    public static class Maybe {
        public Optional<String> note;
    }

    @Test
    void anOptionalWithNoInitialiserComesBackEmpty() {
        Maybe sent = new Maybe();
        sent.note = Optional.empty();

        assertThat(stored(sent)).isEqualTo("{'note':null}");
        assertThat(mapper(sent).read(Map.of()).note).isEmpty();
    }

    record Tree(JsonNode any, ObjectNode object) {}

    @Test
    void aJsonNodeComesBackEqual() {
        String json = "{\"a\":[1,3000000000,1.5,1.0E10,123456789012345678901234567890,null,true],\"b\":{\"c\":\"d\"}}";
        JsonNode node = new JsonMapper().readTree(json);
        Tree sent = new Tree(node.get("a"), (ObjectNode) node);

        assertThat(mapper(sent).read(mapper(sent).data(sent))).isEqualTo(sent);
        assertThat(bound(Tree.class, Map.of("object", Map.of("n", 1))).object()).hasToString("{\"n\":1}");
        assertThat(faults(Tree.class, Map.of("object", "text"))).hasSize(1);
        assertThat(refusal(new Tree(JsonNodeFactory.instance.pojoNode(this), null)))
                .contains("\"any\" holds a node that is not plain JSON");
    }

    static final class Email {
        private String address;

        @JsonCreator
        static Email of(String text) {
            if (!text.contains("@")) {
                throw new IllegalArgumentException("must hold an @");
            }
            Email email = new Email();
            email.address = text;
            return email;
        }

        @JsonValue
        String text() {
            return address;
        }
    }

    record Sku(String code) {}

    record Code(@JsonValue int number) {}

    record Contact(
            Email email, List<Email> copies, Map<Email, Integer> sent, Map<Sku, Code> bySku, Map<Code, Sku> byCode) {}

    @Test
    void aValueClassIsStoredAsItsOneValueInAFieldAListAndAKey() {
        Contact contact = bound(Contact.class, Map.of("email", "a@b", "copies", "c@d", "sent[e@f]", "2"));

        assertThat(JsonWriter.json(mapper(contact).data(contact)))
                .startsWith("{\"email\":\"a@b\",\"copies\":[\"c@d\"],\"sent\":{\"e@f\":2}");
        assertThat(mapper(contact).read(mapper(contact).data(contact)).email().text())
                .isEqualTo("a@b");
        assertThat(faults(Contact.class, Map.of("email", "nobody"))).containsExactly("email: must hold an @");
    }

    @Test
    void aValueClassThatCanBeStoredFieldByFieldStaysSoAndTakesParametersInBothForms() {
        Contact contact =
                bound(Contact.class, Map.of("by_sku[A1]", "7", "by_sku[B2].number", "8", "by_code[9].code", "C3"));

        assertThat(contact.bySku()).isEqualTo(Map.of(new Sku("A1"), new Code(7), new Sku("B2"), new Code(8)));
        assertThat(stored(new Contact(null, null, null, Map.of(new Sku("A1"), new Code(7)), contact.byCode())))
                .endsWith("'by_sku':{'A1':{'number':7}},'by_code':{'9':{'code':'C3'}}}");
    }

    static final class Masked {
        private final String digits;

        @JsonCreator
        Masked(String text) {
            digits = text;
        }

        @JsonValue
        String lastFour() {
            return digits.substring(digits.length() - 4);
        }
    }

    static final class Bearer {
        private final String token;

        Bearer(String text) {
            token = text;
        }

        @JsonValue
        String text() {
            return token;
        }
    }

    @Test
    void aValueClassThatShowsOnlyPartOfItselfIsRefused() {
        record Payment(Masked card) {}

        assertThat(refusal(new Payment(new Masked("41111111"))))
                .contains("\"card\" would read back as a different value");
    }

    @Test
    void aSecretInsideAValueClassMustBeMarkedWhereItIsHeld() {
        record Open(Bearer auth) {}
        record Closed(@Sensitive Bearer auth) {}
        record Pin(@Sensitive String digits) {}
        record Keyed(Map<Pin, String> doors) {}
        Closed closed = new Closed(new Bearer("sesame"));

        assertThat(unusable(Open.class)).contains("\"token\"", "@Sensitive");
        assertThat(unusable(Keyed.class)).contains("\"digits\"", "@Sensitive");
        assertThat(mapper(closed).readableData(closed)).containsEntry("auth", "[redacted]");
        assertThat(mapper(closed).secrets(closed)).containsExactly("sesame");
    }
}
