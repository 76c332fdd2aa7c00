package dev.junkfood.ceb.internal.binding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.binding.ServerSet;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class InputManualTest {
    // snippet: input-fields
    public static class Order {
        @NotBlank
        public String customer;

        @Positive
        public int quantity = 1;

        public LocalDate deliverOn;
        public List<@NotBlank String> notes = List.of();

        @Valid
        public Address address;

        @Sensitive
        public String cardNumber;

        @ServerSet
        public String placedBy;
    }

    public record Address(
            @NotBlank String street, @Size(min = 5, max = 5) String zip) {}
    // end snippet

    @Test
    void theManualsOrderIsBoundAndStoredAsItSays() {
        Order order = Samples.bound(
                Order.class,
                Map.of("Customer", "Acme", "deliver-on", "4 March 2026", "notes", "fragile", "card_number", "4111"));
        assertThat(Samples.BINDER.shape(Order.class).data(order))
                .hasToString(
                        "{customer=Acme, quantity=1, deliver_on=2026-03-04, notes=[fragile], address=null, card_number=[redacted], placed_by=null}");
    }
}
