package dev.junkfood.ceb.internal.binding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchIllegalArgumentException;

import dev.junkfood.ceb.binding.ServerSet;
import dev.junkfood.ceb.internal.document.JsonReader;
import dev.junkfood.ceb.internal.document.JsonWriter;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.PositiveOrZero;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Classes and binders that the binding tests share. */
final class Samples {
    static final Binder BINDER = binder(null);

    private Samples() {}

    static Binder binder(Locale locale) {
        return new Binder(null, locale, false, Clock.systemUTC(), 8);
    }

    static <T> T bound(Class<T> type, Map<String, ?> params) {
        BindingResult<T> bound = BINDER.shape(type).bind(params);
        assertThat(bound.violations()).isEmpty();
        return bound.message();
    }

    static List<String> faults(Class<?> type, Map<String, ?> params) {
        return BINDER.shape(type).bind(params).violations().stream()
                .map(violation -> violation.field() + ": " + violation.message())
                .toList();
    }

    /** Returns a message's stored data as JSON with single quotes, after checking that it reads back equal. */
    static <T> String stored(T message) {
        MessageMapper<T> mapper = mapper(message);
        Map<String, Object> data = mapper.data(message);
        String json = JsonWriter.json(data);
        assertThat(mapper.read(JsonReader.document(json).orElseThrow()))
                .usingRecursiveComparison()
                .isEqualTo(message);
        return json.replace('"', '\'');
    }

    /** Returns why a message is refused when it is sent. */
    static <T> String refusal(T message) {
        MessageMapper<T> mapper = mapper(message);
        return catchIllegalArgumentException(() -> mapper.data(message)).getMessage();
    }

    /** Returns why a class is refused when it is registered. */
    static String unusable(Class<?> type) {
        return catchIllegalArgumentException(() -> BINDER.shape(type)).getMessage();
    }

    @SuppressWarnings("unchecked") // It is the message's own class.
    static <T> MessageMapper<T> mapper(T message) {
        return BINDER.shape((Class<T>) message.getClass());
    }

    enum Finish {
        MATT,
        HIGH_GLOSS
    }

    record Address(@NotBlank String street, @Size(min = 5) String zipCode) {}

    public static class Widget {
        public String name;
        public String color = "red";

        @PositiveOrZero
        public BigDecimal price;

        @PositiveOrZero
        public int quantity = 1;

        public double weight;
        public LocalDate availableOn;
        public Instant shippedAt;
        public boolean giftWrap;
        public Finish finish;
        public List<@NotBlank String> tags = List.of();
        public List<@Min(1) Integer> sizes = List.of();
        public Map<String, @Size(max = 5) String> attributes = Map.of();

        @Valid
        public Address address;

        @ServerSet
        public String owner;
    }
}
