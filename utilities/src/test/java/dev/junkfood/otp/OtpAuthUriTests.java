package dev.junkfood.otp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OtpAuthUriTests {
    private static final String SECRET = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ";

    @Test
    void aSpaceIsWrittenAsPercent20() {
        // snippet: otp-enrol
        OneTime otp = OneTime.builder(OneTime.generateSecret()).build();
        String uri = OtpAuthUri.totp(otp, "Acme Co", "user@example.com").toUriString();

        OneTime same = OtpAuthUri.parse(uri).toBuilder().build();
        // end snippet

        assertThat(uri)
                .isEqualTo("otpauth://totp/Acme%20Co:user%40example.com?secret=" + same.base32Secret()
                        + "&issuer=Acme%20Co&algorithm=SHA1&digits=6&period=30");
        assertThat(same.peek()).isEqualTo(otp.peek());
        assertThat(OtpAuthUri.parse(uri)).hasToString("OtpAuthUri[TOTP, Acme Co, user@example.com]");
    }

    @Test
    void everyOptionGoesBothWays() {
        OneTime otp = OneTime.builderFromBase32(SECRET)
                .algorithm(Algorithm.SHA256)
                .digits(8)
                .counter(7)
                .step(Duration.ofMinutes(1))
                .build();
        OtpAuthUri hotp =
                OtpAuthUri.parse(OtpAuthUri.hotp(otp, "C++ & Söhne", "a+b/c?").toUriString());

        assertThat(hotp).hasToString("OtpAuthUri[HOTP, C++ & Söhne, a+b/c?]");
        assertThat(hotp.toBuilder().build().peek()).isEqualTo(otp.peek());
        assertThat(OtpAuthUri.parse(OtpAuthUri.totp(otp, "", "a").toUriString()).toBuilder()
                        .build())
                .hasToString("OneTime[SHA256, 8 digits, 60 s steps]");
        assertThatThrownBy(() -> OtpAuthUri.totp(otp, "a:b", "c")).hasMessageContaining("colon");
    }

    @ParameterizedTest
    @CsvSource({
        "Acme%20Co%3A%20a+b?, Acme Co",
        "a+b?issuer=Acme+Co&, Acme Co",
        "C++:a+b?issuer=C++&image=x&, C++",
        "a+b?, ''"
    })
    void otherProducersSpellingsAreRead(String middle, String issuer) {
        OtpAuthUri uri =
                OtpAuthUri.parse("otpauth://TOTP/" + middle + "secret=" + SECRET.toLowerCase(Locale.ROOT) + "%3D");

        assertThat(List.of(uri.type(), uri.issuer(), uri.account()))
                .containsExactly(OtpAuthUri.Type.TOTP, issuer, "a+b");
        assertThat(uri.toBuilder().build().peek()).isEqualTo("755224");
    }

    @ParameterizedTest
    @CsvSource({
        "motp/a?secret=@, form",
        "totp/a?key=@, no secret",
        "totp/a?secret=@8, not Base32",
        "totp/a?secret=@%GE, percent",
        "totp/%FC?secret=@, label",
        "hotp/a?secret=@, counter",
        "totp/a?secret=@&digits=@, digits",
        "totp/a?secret=@&period=0, period",
        "totp/a?secret=@&algorithm=@, algorithm",
        "totp/a?secret=@&secret=@, twice"
    })
    void anErrorNamesThePartAndNeverTheSecret(String rest, String part) {
        assertThatThrownBy(() -> OtpAuthUri.parse("otpauth://" + rest.replace("@", SECRET)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(part)
                .hasMessageNotContaining("GE")
                .hasNoCause();
    }

    @ParameterizedTest
    @CsvSource({
        "Shop%3A%20EU:ann?issuer=Shop%3A%20EU&, Shop: EU, ann",
        "Shop%3A%20EU%3Aann?issuer=Shop%3A+EU&, Shop: EU, ann",
        "Shop:%20EU:ann?issuer=Shop:%20EU&, Shop: EU, ann",
        "Shop%3A%20EU:ann?, Shop: EU, ann",
        "Shop%3Aurn:ann?issuer=Shop&, Shop, urn:ann",
        "Shop:urn%3Aann?, Shop, urn:ann",
        "Old:ann?issuer=New&, New, ann"
    })
    void aColonInTheIssuerOrTheAccountStaysThere(String middle, String issuer, String account) {
        OtpAuthUri uri = OtpAuthUri.parse("otpauth://totp/" + middle + "secret=" + SECRET);

        assertThat(List.of(uri.issuer(), uri.account())).containsExactly(issuer, account);
        assertThat(OtpAuthUri.parse(uri.toUriString())).hasToString(uri.toString());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\uFEFFotpauth://totp/Acme:ann?secret=@&digits=8\u00A0\r\n",
                "<otpauth://totp/Acme:ann?secret=@&digits=8>",
                "“otpauth://totp/Acme:ann?secret=@&digits=8”",
                "\u202Aotpauth://totp/Acme:ann?secret=@&amp;amp;digits=8\u202C",
                "otpauth://\u200Btotp/Ac\u00ADme:ann?secret=@&dig\r\n  its=8",
                "otpauth://totp/Acme:ann?secret=@%C2%A0&#38; digits=8"
            })
    void whatPastingAddsToAUriIsIgnored(String pasted) {
        OtpAuthUri uri = OtpAuthUri.parse(pasted.replace("@", SECRET));

        assertThat(uri).hasToString("OtpAuthUri[TOTP, Acme, ann]");
        assertThat(uri.toBuilder().build().peek()).isEqualTo("84755224");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\u202A755 224\u202C", "755\u2011224", "\uFEFF755\u200B224\n", "７５５\u3000２２４"})
    void aPastedCodeMatchesAPastedSecret(String code) {
        OneTime otp = OneTime.builderFromBase32("\uFEFFgezd\u00A0gnbv–gy3t\u200Bqojq gezd gnbv gy3t qojq")
                .build();

        assertThat(otp.verifyHotp(code, 0)).hasValue(0);
    }
}
