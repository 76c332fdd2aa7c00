package dev.junkfood.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Base64Tests {
    @Test
    void optionsCombine() {
        byte[] bytes = {-5, -1};
        // snippet: base64
        String text = Base64.encode(bytes); // "+/8="
        String token = Base64.encoder().urlSafe().withoutPadding().encode(bytes); // "-_8"
        byte[] either = Base64.decode(token);
        String greeting = Base64.decodeText("R3LDvMOf\r\nZQ"); // "Grüße"
        // end snippet

        assertThat(List.of(text, token, greeting)).containsExactly("+/8=", "-_8", "Grüße");
        assertThat(either).isEqualTo(bytes);
        assertThat(Base64.encoder().lines(60, "\n").encode(new byte[48])).isEqualTo("A".repeat(60) + "\nAAAA");
        assertThat(Base64.encoder().lines(3, "\n").encodeText("f")).isEqualTo("Zg=\n=");
        assertThatThrownBy(() -> Base64.encoder().lines(4, "-")).hasMessageContaining("separator");
    }

    @ParameterizedTest
    @CsvSource({"Zg,f", "Zg=,f", "Zh==,f", "' Z g = = ',f", "fn5-Pz8/,~~~???"})
    void whatIsNotCanonicalIsReadOnlyForgivingly(String text, String plain) {
        assertThat(Base64.decodeText(text)).isEqualTo(plain);
        assertThatThrownBy(() -> Base64.strictDecoder().decode(text)).isInstanceOf(DecodingException.class);
    }

    @ParameterizedTest
    @CsvSource({
        "Zm9v*Zg,4,not one of",
        "Zm9vZ,4,completes no byte",
        "Zg==Zg==,4,follows the padding",
        "Zm9v=,4,no padding",
        "Zm💩v,2,not one of"
    })
    void nothingIsSkippedSilently(String text, long offset, String cause) {
        assertThatThrownBy(() -> Base64.decode(text))
                .isInstanceOfSatisfying(
                        DecodingException.class, e -> assertThat(e.offset()).isEqualTo(offset))
                .hasMessageContaining(cause)
                .hasMessageNotContaining("Zm")
                .hasNoCause();
    }

    @Test
    void textIsNeverReplacedSilently() {
        String latin = Base64.encodeText("Grüße", ISO_8859_1);

        assertThat(Base64.decodeText(latin, ISO_8859_1)).isEqualTo("Grüße");
        assertThatThrownBy(() -> Base64.decodeText(latin))
                .isInstanceOf(DecodingException.class)
                .hasMessageContaining("UTF-8 text at offset 2");
        assertThatThrownBy(() -> Base64.encodeText("5 €", ISO_8859_1))
                .hasMessageContaining("offset 2 cannot be written");
    }

    @Test
    void hexIsReadHoweverItIsGrouped() {
        assertThat(Hex.decode("CA:fe ba-BE\n")).isEqualTo(HexFormat.of().parseHex("cafebabe"));
        assertThatThrownBy(() -> Hex.decode("abc")).hasMessageContaining("offset 2");
    }
}
