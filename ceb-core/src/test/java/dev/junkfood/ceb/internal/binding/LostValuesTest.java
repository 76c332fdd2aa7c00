package dev.junkfood.ceb.internal.binding;

import static dev.junkfood.ceb.internal.binding.Samples.bound;
import static dev.junkfood.ceb.internal.binding.Samples.mapper;
import static dev.junkfood.ceb.internal.binding.Samples.refusal;
import static dev.junkfood.ceb.internal.binding.Samples.stored;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.internal.binding.introspection.Introspector;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** Classes that would lose or change a value, and the helper fields that must not be taken for them. */
class LostValuesTest {
    public static class Helped {
        public String name = "a";
        private final Object lock = new Object();
        private final Map<String, String> cache = new HashMap<>();
        private final long started = System.nanoTime();
        private String upper;

        String upper() {
            synchronized (lock) {
                upper = upper != null ? upper : cache.computeIfAbsent(name, key -> key.toUpperCase(Locale.ROOT));
                return upper;
            }
        }

        long age() {
            return System.nanoTime() - started;
        }
    }

    @Test
    void aPrivateLockOrCacheKeepsWorkingWithAWarningThatNamesTransient() {
        Logger logger = (Logger) LoggerFactory.getLogger(Introspector.class);
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        log.start();
        logger.addAppender(log);
        logger.setLevel(Level.WARN);
        Helped helped = new Helped();
        helped.upper();

        try (Binder binder = Samples.binder(null)) {
            assertThat(binder.shape(Helped.class).data(helped)).isEqualTo(Map.of("name", "a"));
        } finally {
            logger.detachAppender(log);
            logger.setLevel(null);
        }

        assertThat(log.list.stream().map(ILoggingEvent::getFormattedMessage).filter(line -> line.contains("Helped")))
                .hasSize(4)
                .allMatch(line -> line.contains("transient"))
                .anyMatch(line -> line.contains("\"cache\""));
    }

    static class PackageField {
        long amount;
    }

    static class Fluent {
        private long amount;

        Fluent withAmount(long value) {
            amount = value;
            return this;
        }

        boolean isFree() {
            return amount == 0;
        }
    }

    static class RandomId {
        private final UUID id = UUID.randomUUID();

        UUID id() {
            return id;
        }
    }

    static final class Counted {
        private int count;

        Counted next() {
            count++;
            return this;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Counted counted && counted.count == count;
        }

        @Override
        public int hashCode() {
            return count;
        }
    }

    @Test
    void dataInAFieldThatIsNotStoredIsRefused() {
        PackageField direct = new PackageField();
        direct.amount = 500;

        assertThat(refusal(direct)).contains("field \"amount\", which is not stored", "transient");
        assertThat(refusal(new Fluent().withAmount(500))).contains("field \"amount\", which is not stored");
        assertThat(refusal(new RandomId())).contains("field \"id\", which is not stored");
        assertThat(refusal(new Counted().next())).contains("field \"count\", which is not stored");
    }

    public static class Chart {
        private int xAxis;

        public int getxAxis() {
            return xAxis;
        }

        public void setxAxis(int xAxis) {
            this.xAxis = xAxis;
        }
    }

    @Test
    void aBeanPropertyWithOneLeadingSmallLetterIsData() {
        assertThat(stored(bound(Chart.class, Map.of("xAxis", 3)))).isEqualTo("{'x_axis':3}");
    }

    public static class Masking {
        private String number;
        private List<String> notes;

        public String getNumber() {
            return number == null ? null : "****";
        }

        public void setNumber(String number) {
            this.number = number;
        }

        public List<String> getNotes() {
            return notes == null ? List.of() : notes;
        }

        public void setNotes(List<String> notes) {
            this.notes = notes;
        }
    }

    @Test
    void aGetterMaySupplyADefaultButNotHideAValue() {
        Masking masking = new Masking();
        assertThat(mapper(masking).data(masking)).containsEntry("notes", List.of());

        masking.setNumber("4111");
        assertThat(refusal(masking)).contains("\"number\" would read back as a different value");
    }

    record Escaped(String text) {
        Escaped {
            text = text.replace("&", "&amp;");
        }
    }

    record Tidy(String text, Set<Escaped> parts) {
        Tidy {
            text = text.strip();
            parts = Set.copyOf(parts);
        }
    }

    @Test
    void aConstructorMayTidyAValueOnceButNotChangeItAgain() {
        Set<Escaped> parts =
                IntStream.range(0, 50).mapToObj(i -> new Escaped("p" + i)).collect(Collectors.toSet());

        assertThat(stored(new Tidy(" a ", parts))).startsWith("{'text':'a'");
        assertThat(refusal(new Tidy("a", Set.of(new Escaped("&"))))).contains("\"parts[0].text\" would read back");
    }

    record Derived(@Sensitive String number, String lastFour) {
        Derived {
            lastFour = number.substring(number.length() - 4);
        }
    }

    @Test
    void anEventCannotComputeAStoredFieldFromASecret() {
        Derived derived = new Derived("41111234", null);

        assertThat(mapper(derived).data(derived)).containsEntry("last_four", "1234");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> mapper(derived).readableData(derived))
                .withMessageContainingAll("\"last_four\"", "without its sensitive values");
    }
}
