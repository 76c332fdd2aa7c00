package dev.junkfood.ceb.test;

import dev.junkfood.ceb.BusBuilder;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Currency;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes values of many shapes from a seed, with the awkward ones of each type among them. */
final class RandomValues {
    private static final List<String> TEXTS =
            List.of("", " a ", "$set", "a.b", "_id", "null", "Grüße 😀", "\"\\\n\t", "12", "[redacted]", "_type");
    private static final List<Double> REALS =
            List.of(0.0, -0.0, 0.1, 1e300, Double.MIN_VALUE, Double.NaN, Double.NEGATIVE_INFINITY, 12345678.0);

    record Sku(String code) {}

    record Pair<A, B>(A first, List<B> rest) {}

    /** A tree in which any kind of value may hold any other. */
    sealed interface Value {}

    record Texts(@Nullable String text, char letter, Optional<String> maybe, UUID id, Locale locale) implements Value {}

    record Numbers(
            int small, long large, double real, float single, BigDecimal decimal, BigInteger huge, OptionalLong maybe)
            implements Value {}

    record Times(Instant instant, ZonedDateTime zoned, LocalDate day, Duration duration, Date date) implements Value {}

    record Choices(EnumSet<DayOfWeek> days, EnumMap<DayOfWeek, Currency> currencies, SortedSet<Long> sorted)
            implements Value {}

    record Items(List<@Nullable Value> list, Set<Value> set, Optional<Value> maybe) implements Value {}

    record Entries(Map<String, Value> byText, Map<Sku, Value> bySku, SortedMap<BigDecimal, Boolean> byNumber)
            implements Value {}

    record Generic(Pair<Sku, Pair<Value, LocalDate>> pair) implements Value {}

    /** It holds a class that only a converter can store. */
    record Converted(BitSet bits, Map<BitSet, Long> byBits) implements Value {}

    enum Constant implements Value {
        NONE,
        ALL
    }

    private final SplittableRandom random;

    RandomValues(long seed) {
        random = new SplittableRandom(seed);
    }

    static BusBuilder withConverter(BusBuilder builder) {
        return builder.converter(BitSet.class, byte[].class, BitSet::toByteArray, BitSet::valueOf);
    }

    Value next(int depth) {
        return switch (random.nextInt(depth == 0 ? 6 : 11)) {
            case 0 ->
                new Texts(
                        random.nextBoolean() ? null : text(),
                        (char) random.nextInt(1, 0xD800),
                        some(this::text).stream().findFirst(),
                        new UUID(random.nextLong(), random.nextLong()),
                        oneOf(List.of(Locale.ROOT, Locale.CANADA_FRENCH)));
            case 1 ->
                new Numbers(
                        random.nextInt(),
                        oneOf(List.of(Long.MIN_VALUE, Long.MAX_VALUE, random.nextLong())),
                        random.nextBoolean() ? oneOf(REALS) : Double.longBitsToDouble(random.nextLong()),
                        Float.intBitsToFloat(random.nextInt()),
                        decimal(),
                        whole(),
                        random.longs(random.nextInt(2)).findFirst());
            case 2 -> times();
            case 3 -> choices();
            case 4 -> new Converted(bits(), map(this::bits, random::nextLong));
            case 5 -> oneOf(List.of(Constant.values()));
            case 6, 7 ->
                new Items(
                        this.<@Nullable Value>some(() -> random.nextInt(5) == 0 ? null : next(depth - 1)),
                        new HashSet<>(some(() -> next(depth - 1))),
                        some(() -> next(depth - 1)).stream().findFirst());
            case 8, 9 ->
                new Entries(
                        map(this::text, () -> next(depth - 1)),
                        map(() -> new Sku(text()), () -> next(depth - 1)),
                        new TreeMap<>(map(this::decimal, random::nextBoolean)));
            default ->
                new Generic(new Pair<>(new Sku(text()), some(() -> new Pair<>(next(depth - 1), some(this::day)))));
        };
    }

    private Times times() {
        Instant instant =
                Instant.ofEpochSecond(random.nextLong() >> oneOf(List.of(20, 31)), random.nextInt(1_000_000_000));
        return new Times(
                instant,
                instant.atZone(ZoneId.of(oneOf(List.of("Europe/Paris", "UTC", "+05:45")))),
                day(),
                Duration.ofSeconds(random.nextInt(), random.nextInt()),
                Date.from(Instant.ofEpochMilli(random.nextLong() >> 16)));
    }

    private Choices choices() {
        EnumSet<DayOfWeek> days = EnumSet.noneOf(DayOfWeek.class);
        days.addAll(some(() -> day().getDayOfWeek()));
        EnumMap<DayOfWeek, Currency> currencies = new EnumMap<>(DayOfWeek.class);
        days.forEach(day -> currencies.put(day, Currency.getInstance(oneOf(List.of("EUR", "JPY")))));
        return new Choices(days, currencies, new TreeSet<>(some(random::nextLong)));
    }

    private String text() {
        return oneOf(TEXTS);
    }

    private LocalDate day() {
        return LocalDate.ofEpochDay(random.nextInt() >> oneOf(List.of(4, 16)));
    }

    private BigInteger whole() {
        return BigInteger.valueOf(random.nextLong() >> random.nextInt(64)).pow(random.nextInt(1, 4));
    }

    private BigDecimal decimal() {
        return new BigDecimal(whole(), random.nextInt(-3, 40));
    }

    private BitSet bits() {
        return BitSet.valueOf(random.longs(random.nextInt(3)).toArray());
    }

    private <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private <T extends @Nullable Object> List<T> some(Supplier<T> each) {
        List<T> items = new ArrayList<>();
        for (int left = random.nextInt(3); left > 0; left--) {
            items.add(each.get());
        }
        return items;
    }

    private <K, V> Map<K, V> map(Supplier<K> keys, Supplier<V> values) {
        Map<K, V> map = new LinkedHashMap<>();
        some(keys).forEach(key -> map.put(key, values.get()));
        return map;
    }
}
