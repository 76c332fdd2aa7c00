package dev.junkfood.otp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
}
