package dev.junkfood.web.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

class JsonSyntaxTests {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {pin:1}            | column 2: expected a name in double quotes.
            {'pin':1}          | column 2: expected a name in double quotes. JSON takes only straight double quotes.
            {"a":“pin”}        | an object or a list. JSON takes only straight double quotes.
            {"pin" 1}          | column 8: expected a colon after the name.
            {"a":1 "pin":2}    | column 8: expected a comma or }.
            {"a":[1}           | column 8: expected a comma or ].
            {"a":1,}           | column 8: expected a name in double quotes. Remove the comma before the bracket.
            {"a":[1, ]}        | Remove the comma before the bracket.
            {"a":True}         | column 6: expected a value: text in double quotes, a number, true, false, null
            {"a":1 // pin}     | JSON has no comments.
            {"a":007}          | column 7: expected a number with no leading zero
            {"a":1.}           | expected a digit after the decimal point.
            {"a":-}            | expected a digit after the minus sign.
            {"a":1e+}          | expected a digit in the exponent.
            {"a":"C:\\pin"}    | column 10: expected one of
            {"a":"\\u12"}      | expected four hex digits after
            {"a":"x~pin"}      | line 1, column 8: expected a closing double quote, or an escape
            {~"a":\u00A01}     | Remove the no-break space
            {~"a":1~           | ends before its JSON is complete at line 3, column 1: expected a comma or }.
            """)
    void aFaultIsExplainedWithoutTheInput(String json, String message) {
        assertThatThrownBy(() ->
                        JsonBody.parse(json.replace('~', '\n'), InputLimits.DEFAULT, InputLimits.DEFAULT.counter()))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("pin");
    }

    @Test
    void itFindsAFaultInExactlyTheTextsThatJacksonRefuses() {
        Random random = new Random(3);
        String syntax = "{}[],:\"\\-+.0eu \n";
        int faults = 0;
        for (int round = 0; round < 5000; round++) {
            StringBuilder json =
                    new StringBuilder("{\"a\": [1, -20.5e+3, true, null, {\"b\": \"\\u00fc\\n\"}, []], \"c\": {}}");
            json.setCharAt(1 + random.nextInt(json.length() - 1), syntax.charAt(random.nextInt(syntax.length())));
            boolean valid = true;
            try (var parser = JsonMapper.shared().createParser(json.toString())) {
                parser.nextToken();
                parser.skipChildren();
            } catch (JacksonException e) {
                valid = false;
                faults++;
            }
            assertThat(JsonSyntax.explain(json.toString()) == null)
                    .as(json.toString())
                    .isEqualTo(valid);
        }
        assertThat(faults).isBetween(1000, 4900);
    }
}
