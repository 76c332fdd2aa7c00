package dev.junkfood.ceb.internal.binding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.binding.ServerSet;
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
