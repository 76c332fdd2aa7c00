package dev.junkfood.ceb;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.InMemoryStore;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Currency;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;

/**
 * Events in the styles that release 1.0.0 could store. This class runs on that release's jars too, so it uses only that
 * release's API, and hands over only the JDK's types.
 */
public final class ReleasedShapes {
    private ReleasedShapes() {}

    /** Returns the stored record of each sample. */
    public static List<Map<String, Object>> store() {
        try (Bus bus = bus()) {
            return samples().stream()
                    .map(event -> bus.sendEvent(event).record().fields())
                    .toList();
        }
    }

    /** Reads a stored record, sends the event again, and returns the data that this stores. */
    public static Map<String, Object> readAndStore(Map<String, Object> record) {
        try (Bus bus = bus()) {
            return bus.sendEvent(bus.audit().read(new EventRecord(record)))
                    .record()
                    .data();
        }
    }

    static Bus bus() {
        BusBuilder builder = Bus.builder(new InMemoryStore()).steppedByHand();
        samples().forEach(event -> builder.register(event.getClass()));
        return builder.build();
    }

    static List<BaseEvent> samples() {
        Bean bean = new Bean();
        bean.inherited = new Bean();
        bean.setActive(true);
        bean.setImageURL("a.png");
        bean.setLabel(Optional.of("new"));
        bean.setTotal(12);
        return List.of(new Scalars(), new Containers(), bean, new Fixed("7", List.of(1L), 2), new Annotated());
    }

    static class Scalars extends BaseEvent {
        public String text = "Grüße";
        public String nothing;
        public char letter = 'x';
        public boolean flag = true;
        public byte tiny = -1;
        public float single = 0.1f;
        public double[] reals = {1e300, -0.0, Double.NaN, 2};
        public BigDecimal price = new BigDecimal("12.50");
        public BigInteger huge = BigInteger.TEN.pow(30);
        public byte[] bytes = {1, 2, -3};
        public char[] letters = {'a', 'b'};
        public UUID id = new UUID(1, 2);
        public URI link = URI.create("mailto:ann@example.com");
        public Locale locale = Locale.CANADA_FRENCH;
        public Currency currency = Currency.getInstance("EUR");
        public DayOfWeek weekday = DayOfWeek.FRIDAY;
        public Instant instant = Instant.ofEpochSecond(1, 5);
        public ZonedDateTime zoned = instant.atZone(ZoneId.of("Europe/Paris"));
        public OffsetDateTime offset = zoned.toOffsetDateTime();
        public LocalDateTime local = zoned.toLocalDateTime();
        public LocalDate date = zoned.toLocalDate();
        public YearMonth month = YearMonth.of(12026, 3);
        public Duration duration = Duration.ofMinutes(90);
        public Period period = Period.of(1, 2, 3);
    }

    record Pair<A, B extends Comparable<B>>(A first, List<? extends B> rest) {}

    record Empty() {}

    static class Containers extends BaseEvent {
        public Set<String> set = new LinkedHashSet<>(List.of("b", "a"));
        public SortedSet<Integer> sorted = new TreeSet<>(List.of(2, 1));
        public Queue<String> queue = new ArrayDeque<>(List.of("q"));
        public Collection<Optional<String>> optionals = List.of(Optional.empty(), Optional.of("o"));
        public SortedMap<LocalDate, int[][]> byDate = new TreeMap<>(Map.of(LocalDate.EPOCH, new int[][] {{1}}));
        public Map<DayOfWeek, Map<Long, String>> nested = Map.of(DayOfWeek.MONDAY, Map.of(-5L, "a.b"));
        public Pair<Pair<Empty, Long>, String> generic = new Pair<>(new Pair<>(new Empty(), List.of(1L)), List.of("r"));
        public List<Pair<?, ?>> wild = List.of(new Pair<>("w", List.of("x")));
        public Object any = Map.of("$a", List.of(1L, true, "t"));
    }

    static class Base<V> extends BaseEvent {
        public V inherited;
    }

    static class Bean extends Base<Bean> {
        private final Object lock = new Object();
        private boolean isActive;
        private String imageURL;
        private String label;
        private long cents;

        public boolean isActive() {
            synchronized (lock) {
                return isActive;
            }
        }

        public void setActive(boolean active) {
            isActive = active;
        }

        public String getImageURL() {
            return imageURL;
        }

        public void setImageURL(String imageURL) {
            this.imageURL = imageURL;
        }

        public Optional<String> getLabel() {
            return Optional.ofNullable(label);
        }

        public void setLabel(Optional<String> label) {
            this.label = label.orElse(null);
        }

        public long getTotal() {
            return cents / 100;
        }

        @JsonProperty("sum")
        public void setTotal(long total) {
            cents = total * 100;
        }

        @JsonProperty
        public String getSummary() {
            return label + cents;
        }
    }

    static class Fixed extends BaseEvent {
        public final String id;
        private final List<Long> parts;
        private final int count;

        Fixed(String id, Collection<Long> parts, int count) {
            this.id = id;
            this.parts = List.copyOf(parts);
            this.count = count;
        }

        @JsonProperty("count")
        int rounded() {
            return count / 10 * 10;
        }

        @Override
        public String toString() {
            return id + parts + count;
        }
    }

    record Sku(@JsonValue String code) {}

    enum Size {
        @JsonProperty("s")
        SMALL
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes(@JsonSubTypes.Type(Van.class))
    static class Vehicle {
        public String kind = "bus";
        public int wheels = 4;
    }

    static class Van extends Vehicle {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    @JsonIgnoreProperties(ignoreUnknown = true)
    static class Annotated extends BaseEvent {
        @JsonProperty("amt")
        public long amountCents = 500;

        @JsonIgnore
        public String internalNote = "kept";

        @JsonFormat(pattern = "dd/MM/yyyy")
        public LocalDate dueOn = LocalDate.of(2026, 3, 4);

        @Sensitive
        public String password;

        public String absent;
        public Sku sku = new Sku("A1");
        public Size size = Size.SMALL;
        public Vehicle vehicle = new Vehicle();
    }
}
