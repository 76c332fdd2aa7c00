package dev.junkfood.ceb.internal.binding;

import static dev.junkfood.ceb.internal.binding.Samples.BINDER;
import static dev.junkfood.ceb.internal.binding.Samples.bound;
import static dev.junkfood.ceb.internal.binding.Samples.faults;
import static dev.junkfood.ceb.internal.binding.Samples.mapper;
import static dev.junkfood.ceb.internal.binding.Samples.refusal;
import static dev.junkfood.ceb.internal.binding.Samples.stored;
import static dev.junkfood.ceb.internal.binding.Samples.unusable;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.junkfood.ceb.binding.Sensitive;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HierarchiesTest {
    // snippet: stored-sealed
    sealed interface Payment {}

    record Card(@NotBlank String holder, @Sensitive String number) implements Payment {}

    record GiftVoucher(String code) implements Payment {}
    // end snippet

    record Order(List<@Valid Payment> payments) {}

    @Test
    void eachRecordOfASealedInterfaceComesBackAsItsOwnType() {
        assertThat(stored(new Order(List.of(new GiftVoucher("X"), new Card("Ann", null)))))
                .isEqualTo(
                        "{'payments':[{'_type':'gift_voucher','code':'X'},{'_type':'card','holder':'Ann','number':null}]}");
    }

    @Test
    void parametersNameTheSubtypeWhoseConstraintsAndSecretsStillCount() {
        Order order = bound(
                Order.class,
                Map.of("payments[0]._type", "card", "payments[0].holder", "Ann", "payments[0].number", "4111"));

        assertThat(mapper(order).readableData(order).toString()).contains("Ann").doesNotContain("4111");
        assertThat(mapper(order).secrets(order)).containsExactly("4111");
        assertThat(faults(Order.class, Map.of("payments", Map.of("_type", "card"))))
                .containsExactly("payments[0].holder: must not be blank");
        assertThat(faults(Order.class, Map.of("payments", Map.of("code", "X"))))
                .containsExactly("payments[0]: must name its type in \"_type\", as one of card, gift_voucher");
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes({
        @JsonSubTypes.Type(
                value = Dog.class,
                names = {"dog", "hound"}),
        @JsonSubTypes.Type(Cat.class)
    })
    abstract static class Pet {
        public String name = "Rex";
    }

    static class Dog extends Pet {
        public int tricks = 2;
    }

    @JsonTypeName("cat")
    static class Cat extends Pet {
        public String kind = "cat";
    }

    static class Fox extends Pet {}

    record Home(Pet pet, Dog guard) {}

    @Test
    void anAnnotatedHierarchyUsesJacksonsNames() {
        Cat misnamed = new Cat();
        misnamed.kind = "dog";

        assertThat(stored(new Home(new Dog(), new Dog())))
                .isEqualTo("{'pet':{'kind':'dog','name':'Rex','tricks':2},'guard':{'name':'Rex','tricks':2}}");
        assertThat(stored(new Home(new Cat(), null))).startsWith("{'pet':{'kind':'cat','name':'Rex'}");
        assertThat(bound(Home.class, Map.of("pet.kind", "hound", "guard.kind", "dog"))
                        .pet())
                .isInstanceOf(Dog.class);
        assertThat(refusal(new Home(new Fox(), null))).contains("\"pet\"", "Fox", "@JsonSubTypes");
        assertThat(refusal(new Home(misnamed, null))).contains("must have \"cat\" in its field \"kind\"");
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS)
    @JsonSubTypes(@JsonSubTypes.Type(Listed.class))
    interface ByClass {}

    record Listed(int n) implements ByClass {}

    record Unlisted(int n) implements ByClass {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS)
    interface Open {}

    @Test
    void aStoredNameNeverLoadsAClass() {
        record Closed(ByClass value) {}
        record Unbounded(Open value) {}
        Map<String, Object> data = Map.of("value", Map.of("@class", Unlisted.class.getName(), "n", 1L));

        assertThat(stored(new Closed(new Listed(1)))).contains("'@class':'" + Listed.class.getName());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BINDER.shape(Closed.class).read(data))
                .withMessageContaining("must name its type");
        assertThat(faults(Closed.class, data)).hasSize(1);
        assertThat(unusable(Unbounded.class)).contains("never loads a class", "@JsonSubTypes");
    }

    sealed interface Result<T> {}

    record Ok<T>(T value) implements Result<T> {}

    record Both<T>(Result<T> left, Result<T> right) implements Result<T> {}

    record Wrapped(
            @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT)
            Result<LocalDate> object,

            @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, include = JsonTypeInfo.As.WRAPPER_ARRAY)
            List<Result<Long>> arrays) {}

    @Test
    void subtypesMayBeGenericRecursiveAndWrapped() {
        assertThat(stored(new Wrapped(new Ok<>(LocalDate.EPOCH), List.of(new Both<>(new Ok<>(1L), null)))))
                .isEqualTo(
                        "{'object':{'Ok':{'value':'1970-01-01'}},'arrays':[['Both',{'left':{'_type':'ok','value':1},'right':null}]]}");
    }

    static class Transfer {
        public int amount;
    }

    static class Reversal extends Transfer {}

    @Test
    void aSubclassThatWouldComeBackAsItsSuperclassIsRefused() {
        record Booking(Transfer transfer) {}

        assertThat(refusal(new Booking(new Reversal()))).contains("\"transfer\" is a subclass", "sealed");
    }
}
