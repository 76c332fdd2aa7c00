package dev.junkfood.ceb.internal.binding;

import static dev.junkfood.ceb.internal.binding.Samples.bound;
import static dev.junkfood.ceb.internal.binding.Samples.faults;
import static dev.junkfood.ceb.internal.binding.Samples.mapper;
import static dev.junkfood.ceb.internal.binding.Samples.stored;
import static dev.junkfood.ceb.internal.binding.Samples.unusable;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.annotation.JsonNaming;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.ser.std.ToStringSerializer;

class JacksonAnnotationsTest {
    record Renamed(
            @JsonProperty(value = "amt", required = true) Long amountCents,
            @JsonAlias("zip") String postCode) {}

    @Test
    void jacksonsNamesServeParametersAndOldRecordsWhileTheStoredNameStays() {
        Renamed renamed = bound(Renamed.class, Map.of("amt", "5", "zip", "8001"));

        assertThat(stored(renamed)).isEqualTo("{'amount_cents':5,'post_code':'8001'}");
        assertThat(mapper(renamed).read(Map.of("amt", 5L, "zip", "8001"))).isEqualTo(renamed);
        assertThat(faults(Renamed.class, Map.of())).containsExactly("amount_cents: is required");
    }

    @JsonIgnoreProperties({"audited", "legacy"})
    public static class Guarded {
        @JsonProperty(access = JsonProperty.Access.READ_ONLY)
        public String owner = "server";

        @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
        public String pin;

        public boolean audited;
        private String answer;

        @JsonIgnore
        public String getAnswer() {
            return answer;
        }

        @JsonProperty
        public void setAnswer(String answer) {
            this.answer = answer;
        }
    }

    @Test
    void readOnlyCannotBeSentAndWriteOnlyIsSensitive() {
        Guarded guarded = bound(Guarded.class, Map.of("pin", "1234", "answer", "42", "legacy", "dropped"));

        assertThat(mapper(guarded).data(guarded))
                .isEqualTo(Map.of("owner", "server", "pin", "[redacted]", "audited", false, "answer", "[redacted]"));
        assertThat(faults(Guarded.class, Map.of("owner", "me", "audited", "yes")))
                .containsExactlyInAnyOrder(
                        "owner: is set by the server and cannot be sent",
                        "audited: is set by the server and cannot be sent");
    }

    @JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY, getterVisibility = JsonAutoDetect.Visibility.NONE)
    @JsonPropertyOrder({"second", "first"})
    @JsonIgnoreProperties(ignoreUnknown = true)
    @JsonNaming(PropertyNamingStrategies.KebabCaseStrategy.class)
    static class Detected {
        private int first;
        private int second;

        @Override
        public String toString() {
            return first + " " + second;
        }
    }

    @Test
    void classAnnotationsChooseFieldsTheirOrderAndWhatIsDropped() {
        assertThat(stored(bound(Detected.class, Map.of("first", 1, "second", 2, "third", 3))))
                .isEqualTo("{'second':2,'first':1}");
    }

    static final class Made {
        private final String name;
        private final int size;

        private Made(int doubled, String title) {
            name = title;
            size = doubled / 2;
        }

        @JsonCreator
        static Made of(@JsonProperty("name") String n, @JsonProperty("size") int s) {
            return new Made(s * 2, n);
        }

        @Override
        public String toString() {
            return name + size;
        }
    }

    @Test
    void aCreatorMakesTheObject() {
        assertThat(stored(bound(Made.class, Map.of("name", "a", "size", "3")))).isEqualTo("{'name':'a','size':3}");
    }

    enum Level {
        @JsonProperty("lo")
        @JsonAlias("MINOR")
        LOW,
        HIGH;

        @JsonValue
        int code() {
            return this == LOW ? 1 : 2;
        }

        @JsonCreator
        static Level of(String text) {
            return text.startsWith("!") ? HIGH : null;
        }
    }

    @Test
    void anEnumTakesJacksonsNamesAndIsStoredByItsOwn() {
        record Alarm(List<Level> levels) {}
        Alarm alarm = bound(Alarm.class, Map.of("levels", List.of("lo", 2, "low", "!!")));

        assertThat(stored(alarm)).isEqualTo("{'levels':['LOW','HIGH','LOW','HIGH']}");
        assertThat(mapper(alarm).read(Map.of("levels", List.of("MINOR"))).levels())
                .containsExactly(Level.LOW);
        assertThat(faults(Alarm.class, Map.of("levels", "3"))).containsExactly("levels[0]: must be one of LOW, HIGH");
    }

    record Formatted(
            @JsonFormat(pattern = "dd/MM/yyyy") LocalDate day,

            @JsonFormat(pattern = "yyyyMMdd HH:mm", timezone = "Europe/Paris")
            Instant instant,

            @JsonFormat(shape = JsonFormat.Shape.STRING, pattern = "yyyyMMdd")
            Date date) {}

    @Test
    void aFormatReadsParametersAndWhatIsStoredStaysExact() {
        assertThat(stored(bound(
                        Formatted.class, Map.of("day", "03/04/2026", "instant", "20260304 10:00", "date", "20260304"))))
                .isEqualTo("{'day':'2026-04-03','instant':'2026-03-04T09:00:00Z','date':'2026-03-04T00:00:00Z'}");
        assertThat(faults(Formatted.class, Map.of("day", "30/02/2026"))).hasSize(1);
    }

    @JsonDeserialize(as = Square.class)
    interface Figure {}

    record Square(int side) implements Figure {}

    @Test
    void deserializeAsNamesTheClassOfAnInterface() {
        record Drawing(
                Figure figure,
                @JsonDeserialize(as = TreeSet.class) Set<String> tags) {}
        Drawing drawing = bound(Drawing.class, Map.of("figure.side", "2", "tags", List.of("b", "a")));

        assertThat(stored(drawing)).isEqualTo("{'figure':{'side':2},'tags':['a','b']}");
    }

    record Unwrapped(@JsonUnwrapped Square square) {}

    record Serialized(
            @JsonSerialize(using = ToStringSerializer.class) long id) {}

    record Numeric(
            @JsonFormat(shape = JsonFormat.Shape.NUMBER) Instant at) {}

    record Skipping(@JsonSetter(nulls = Nulls.SKIP) String name) {}

    record Deduced(
            @JsonTypeInfo(use = JsonTypeInfo.Id.DEDUCTION) HierarchiesTest.Payment payment) {}

    @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class)
    record Identified(String name) {}

    @JsonNaming(PropertyNamingStrategies.LowerDotCaseStrategy.class)
    record Dotted(String firstName) {}

    record Partial(int kept, int left) {
        @JsonCreator
        Partial(@JsonProperty("kept") int kept) {
            this(kept, 0);
        }
    }

    static class Extensible {
        @JsonAnySetter
        void put(String name, Object value) {}
    }

    static class Collecting {
        @JsonAnySetter
        private final Map<String, Object> rest = new HashMap<>();

        int size() {
            return rest.size();
        }
    }

    @Test
    void anAnnotationThatCannotBeHonouredIsRefusedByName() {
        Map.of(
                        Unwrapped.class,
                        "@JsonUnwrapped",
                        Serialized.class,
                        "@JsonSerialize",
                        Numeric.class,
                        "@JsonFormat(shape = NUMBER)",
                        Skipping.class,
                        "@JsonSetter(nulls",
                        Deduced.class,
                        "DEDUCTION",
                        Identified.class,
                        "@JsonIdentityInfo",
                        Dotted.class,
                        "@JsonNaming(LowerDotCaseStrategy)",
                        Partial.class,
                        "@JsonCreator",
                        Extensible.class,
                        "@JsonAnySetter",
                        Collecting.class,
                        "@JsonAnySetter")
                .forEach((type, annotation) -> assertThat(unusable(type))
                        .contains(type.getSimpleName(), annotation, "cannot honour", "mix-in"));
    }
}
