package dev.junkfood.ceb.internal.binding;

import static dev.junkfood.ceb.internal.binding.Samples.binder;
import static dev.junkfood.ceb.internal.binding.Samples.bound;
import static dev.junkfood.ceb.internal.binding.Samples.faults;
import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.ceb.internal.binding.Samples.Address;
import dev.junkfood.ceb.internal.binding.Samples.Finish;
import dev.junkfood.ceb.internal.binding.Samples.Widget;
import java.math.BigDecimal;
import java.time.Clock;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InputTest {
    private static Widget widget(String key, Object value) {
        return bound(Widget.class, Map.of(key, value));
    }

    private static String fault(String key, Object value) {
        List<String> faults = faults(Widget.class, Map.of(key, value));
        assertThat(faults).hasSize(1);
        return faults.get(0);
    }

    @Test
    void aCheckboxIsTrueHoweverItIsSent() {
        for (Object sent : List.of("on", "1", "true", "YES", true, 1, List.of("0", "1"), new String[] {"0", "1"})) {
            assertThat(widget("gift_wrap", sent).giftWrap).isTrue();
        }
        assertThat(widget("gift_wrap", "Off").giftWrap).isFalse();
        assertThat(fault("gift_wrap", "maybe")).isEqualTo("gift_wrap: must be true or false");
        assertThat(fault("gift_wrap", List.of("1", "0"))).contains("more than once");
    }

    @Test
    void aBlankOrNullValueKeepsTheDefault() {
        assertThat(widget("quantity", "").quantity).isEqualTo(1);
        assertThat(widget("available_on", " ").availableOn).isNull();
        assertThat(widget("tags", "").tags).isEmpty();
        assertThat(bound(Widget.class, Collections.singletonMap("color", null)).color)
                .isEqualTo("red");
        assertThat(widget("color", "").color).isEmpty();
    }

    @Test
    void aWholeNumberIsReadInEveryExactForm() {
        for (Object sent :
                List.of(" 12 ", "12", 12.0, new BigDecimal("12.00"), 12L, "+12", "1.2e1", "１２", List.of("12", "12"))) {
            assertThat(widget("quantity", sent).quantity).isEqualTo(12);
        }
    }

    @Test
    void aNumberIsNeverRoundedOrWrapped() {
        assertThat(fault("quantity", "12.5")).isEqualTo("quantity: must be a whole number");
        assertThat(fault("quantity", 12.5)).isEqualTo("quantity: must be a whole number");
        assertThat(fault("quantity", "99999999999")).isEqualTo("quantity: must be between -2147483648 and 2147483647");
        assertThat(fault("weight", "9007199254740993")).contains("more digits");
        assertThat(fault("weight", "1e-400")).contains("more digits");
        assertThat(fault("weight", "1e400")).contains("too large");
        assertThat(widget("weight", "0.1").weight).isEqualTo(0.1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"price", "quantity", "weight"})
    void aHugeExponentIsRefusedWithoutBeingComputed(String field) {
        for (Object sent : List.of("1e999999999", "1e-999999999", new BigDecimal("1e999999999"), "9".repeat(100_000))) {
            assertThat(fault(field, sent)).contains("out of range");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "12,50|12.50",
                "1,234.50|1234.50",
                "1.234,50|1234.50",
                "1 234,567|1234.567",
                "1'234.5|1234.5",
                "1,234,567|1234567",
                "1.234.567|1234567",
                "12,34,567.5|1234567.5",
                "0,125|0.125",
                "1234,567|1234.567",
                "1.234|1.234",
                ".5|0.5"
            })
    void aDecimalWithOneReadingIsReadInAnyCountrysForm(String sent, BigDecimal expected) {
        assertThat(widget("price", sent).price).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,23,4", "1.234.5", "1,234.567,8", "12 50", "$5", "0x10", "NaN", "-", ".", "1e", "5f"})
    void textThatIsNoNumberIsRefused(String sent) {
        assertThat(fault("price", sent)).isEqualTo("price: must be a number");
    }

    @Test
    void onlyALocaleSettlesAValueWithTwoReadings() {
        assertThat(fault("price", "1,234")).contains("ambiguous");
        assertThat(fault("quantity", "1.000")).contains("ambiguous");
        assertThat(fault("available_on", "03/04/2026")).contains("ambiguous");
        Map<String, String> params = Map.of("price", "1,234", "available_on", "03/04/2026");
        try (Binder us = binder(Locale.US);
                Binder germany = binder(Locale.GERMANY);
                Binder japan = binder(Locale.JAPAN)) {
            Widget american = us.shape(Widget.class).bind(params).message();
            Widget german = germany.shape(Widget.class).bind(params).message();
            assertThat(List.of(american.price, german.price))
                    .containsExactly(new BigDecimal("1234"), new BigDecimal("1.234"));
            assertThat(List.of(american.availableOn, german.availableOn))
                    .containsExactly(LocalDate.of(2026, 3, 4), LocalDate.of(2026, 4, 3));
            assertThat(germany.shape(Widget.class)
                            .bind(Map.of("available_on", "4. März 2026"))
                            .message()
                            .availableOn)
                    .isEqualTo("2026-03-04");
            assertThat(japan.shape(Widget.class).bind(params).violations())
                    .extracting(Violation::field)
                    .containsExactly("available_on");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2026-03-04|2026-03-04",
                "2026/3/4|2026-03-04",
                "4 March 2026|2026-03-04",
                "Mar 4, 2026|2026-03-04",
                "25.03.2026|2026-03-25",
                "3/25/2026|2026-03-25",
                "4/4/2026|2026-04-04",
                "04-MAR-2026|2026-03-04",
                "Wednesday, March 4th, 2026|2026-03-04",
                "2026-03-04 00:00:00|2026-03-04",
                "2026年3月4日|2026-03-04"
            })
    void aDateWithOneReadingIsRead(String sent, LocalDate expected) {
        assertThat(widget("available_on", sent).availableOn).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2026-02-30|exists",
                "31 April 2026|exists",
                "13/13/2026|exists",
                "4/3/26|four digits",
                "Monday 4 March 2026|weekday",
                "2026-03-04T10:00|no time",
                "2026-03-04T00:00Z|no time",
                "46085|must be a date",
                "March 2026|must be a date"
            })
    void aDateIsNeverAdjustedOrCutShort(String sent, String cause) {
        assertThat(fault("available_on", sent)).contains(cause);
    }

    @Test
    void anInstantNeedsItsZone() {
        assertThat(widget("shipped_at", "2026-03-04 11:00:00.123456789+01:00").shippedAt)
                .isEqualTo("2026-03-04T10:00:00.123456789Z");
        assertThat(fault("shipped_at", "2026-03-04T10:00")).contains("no time zone");
        assertThat(fault("shipped_at", "2026-03-04T10:00:00.1234567891Z")).contains("must be a date and time");
    }

    @Test
    void namesAndConstantsMatchInAnySpellingButOnlyOnce() {
        for (String key : List.of("giftWrap", "Gift_Wrap", "gift-wrap", "GIFT WRAP")) {
            assertThat(widget(key, "1").giftWrap).isTrue();
        }
        assertThat(widget("finish", "high-gloss").finish).isEqualTo(Finish.HIGH_GLOSS);
        assertThat(fault("finish", "shiny")).isEqualTo("finish: must be one of MATT, HIGH_GLOSS");
        assertThat(faults(Widget.class, new TreeMap<>(Map.of("giftWrap", "1", "gift_wrap", "1"))))
                .containsExactly("gift_wrap: was also sent as \"giftWrap\"; send one");
    }

    @Test
    void aListIsReadInEveryFormThatAFormCanSend() {
        assertThat(widget("tags", "a").tags).containsExactly("a");
        assertThat(widget("tags", List.of("a", "b")).tags).containsExactly("a", "b");
        assertThat(widget("tags[]", new String[] {"a", "b"}).tags).containsExactly("a", "b");
        assertThat(widget("tags", Map.of("10", "b", "9", "a")).tags).containsExactly("a", "b");
        assertThat(bound(Widget.class, Map.of("tags[0]", "a", "tags[1]", "b")).tags)
                .containsExactly("a", "b");
        assertThat(faults(Widget.class, Map.of("tags", "a", "tags[0]", "b")))
                .containsExactly("tags: was sent in two forms; send it once");
    }

    @Test
    void aFlatParameterMapFillsNestedObjects() {
        Widget widget = bound(
                Widget.class,
                Map.of(
                        "address[street]",
                        new String[] {"High St"},
                        "address.zip_code",
                        "12345",
                        "attributes[a.b]",
                        "c"));
        assertThat(widget.address).isEqualTo(new Address("High St", "12345"));
        assertThat(widget.attributes).isEqualTo(Map.of("a.b", "c"));
    }

    @Test
    void typedValuesPassAndOtherObjectsAreRefused() {
        Address address = new Address("High St", "12345");
        Widget widget =
                bound(Widget.class, Map.of("address", address, "finish", Finish.MATT, "available_on", LocalDate.EPOCH));
        assertThat(List.<Object>of(widget.address, widget.finish, widget.availableOn))
                .containsExactly(address, Finish.MATT, LocalDate.EPOCH);
        assertThat(fault("name", new Object())).isEqualTo("name: must be text, not a file or other kind of value");
        assertThat(fault("name", Map.of("$ne", "x"))).isEqualTo("name: must be text, not an object");
        assertThat(fault("name", "a" + (char) 0xD800)).contains("unpaired surrogate");
    }

    @Test
    void everyViolationComesOnceUnderTheCallersOwnPath() {
        assertThat(faults(
                        Widget.class,
                        Map.of(
                                "Quantity",
                                "-1",
                                "PRICE",
                                "x",
                                "tags",
                                Map.of("0", "a", "7", " "),
                                "sizes",
                                List.of("x", "2", "0"),
                                "attributes",
                                Map.of("Size", "enormous"),
                                "Address",
                                Map.of("zipCode", "1"))))
                .containsExactlyInAnyOrder(
                        "Quantity: must be greater than or equal to 0",
                        "PRICE: must be a number",
                        "tags[7]: must not be blank",
                        "sizes[0]: must be a whole number",
                        "sizes[2]: must be greater than or equal to 1",
                        "attributes[Size]: size must be between 0 and 5",
                        "Address.zipCode: size must be between 5 and 2147483647",
                        "Address.street: must not be blank");
    }

    @Test
    void anUnknownParameterGetsASuggestion() {
        assertThat(fault("colour", "x")).isEqualTo("colour: is not a known parameter; did you mean \"color\"?");
        assertThat(fault("ownr", "x")).isEqualTo("ownr: is not a known parameter");
    }

    @Test
    void theServersFieldsAreRefusedEvenWhenUnknownOnesAreIgnored() {
        record Own(String id, String type, String origin) {}
        try (Binder lenient = new Binder(null, null, true, Clock.systemUTC(), 8)) {
            assertThat(lenient.shape(Widget.class)
                            .bind(Map.of("utf8", "x", "id", "x"))
                            .isValid())
                    .isTrue();
            for (String key : List.of("_id", "_type", "created_at", "createdAt", "Origin", "command_id", "owner")) {
                BindingResult<Widget> bound = lenient.shape(Widget.class).bind(Map.of(key, "x"));
                assertThat(bound.violations())
                        .containsExactly(new Violation(key, "is set by the server and cannot be sent"));
                assertThat(bound.message().owner).isNull();
            }
        }
        assertThat(bound(Own.class, Map.of("id", "1", "type", "2"))).isEqualTo(new Own("1", "2", null));
        assertThat(faults(Own.class, Map.of("_id", "1", "origin", "2"))).hasSize(2);
    }

    @Test
    void messagesDoNotDependOnTheDefaultLocale() {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
        try (Binder binder = binder(null)) {
            assertThat(binder.shape(Widget.class).bind(Map.of("QUANTITY", "-1")).violations())
                    .containsExactly(new Violation("QUANTITY", "must be greater than or equal to 0"));
        } finally {
            Locale.setDefault(before);
        }
    }
}
