package dev.junkfood.otp;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OneTimeTests {
    private final byte[] key = "12345678901234567890".getBytes(US_ASCII);

    private static Clock at(long seconds) {
        return Clock.fixed(Instant.ofEpochSecond(seconds), ZoneOffset.UTC);
    }

    @Test
    void hotpGivesEveryVectorOfRfc4226() {
        assertThat(OneTime.hotpRange(key, 0, 10))
                .containsExactly(
                        "755224", "287082", "359152", "969429", "338314", "254676", "287922", "162583", "399871",
                        "520489");
        assertThat(OneTime.hotpRange(key, 0, 10, 10).stream().map(Integer::valueOf))
                .containsExactly(
                        1284755224,
                        1094287082,
                        137359152,
                        1726969429,
                        1640338314,
                        868254676,
                        1918287922,
                        82162583,
                        673399871,
                        645520489);
        assertThat(OneTime.hotp(key, 0, 8)).isEqualTo("84755224");
    }

    @ParameterizedTest
    @CsvSource({
        "59, 94287082, 46119246, 90693936",
        "1111111109, 07081804, 68084774, 25091201",
        "1111111111, 14050471, 67062674, 99943326",
        "1234567890, 89005924, 91819424, 93441116",
        "2000000000, 69279037, 90698825, 38618901",
        "20000000000, 65353130, 77737706, 47863826"
    })
    void totpGivesEveryVectorOfRfc6238(long time, String sha1, String sha256, String sha512) {
        byte[] seed = "1234567890".repeat(7).getBytes(US_ASCII);

        assertThat(Stream.of(Algorithm.values())
                        .map(algorithm -> OneTime.builder(Arrays.copyOf(seed, algorithm.hashBytes))
                                .digits(8)
                                .algorithm(algorithm)
                                .clock(at(time))
                                .build()
                                .totp()))
                .containsExactly(sha1, sha256, sha512);
    }

    @Test
    void codesAgreeWithTheJdksHmacForEveryKeyLength() throws Exception {
        Random random = new Random(4226);
        for (Algorithm algorithm : Algorithm.values()) {
            Mac mac = Mac.getInstance("Hmac" + algorithm);
            for (int length = 1; length < 300; length++) {
                byte[] secret = new byte[length];
                random.nextBytes(secret);
                long counter = random.nextLong(Long.MAX_VALUE);
                mac.init(new SecretKeySpec(secret, "RAW"));
                byte[] hmac =
                        mac.doFinal(ByteBuffer.allocate(8).putLong(counter).array());

                assertThat(OneTime.builder(secret)
                                .algorithm(algorithm)
                                .digits(10)
                                .counter(counter)
                                .build()
                                .peek())
                        .isEqualTo("%010d", ByteBuffer.wrap(hmac).getInt(hmac[hmac.length - 1] & 15) & 0x7fffffff);
            }
        }
    }

    @Test
    void aGeneratorPeeksAndAdvances() {
        // snippet: otp-hotp
        String first = OneTime.hotp(key, 0); // "755224"

        OneTime generator = OneTime.builder(key).counter(1).build();
        String peeked = generator.peek(); // "287082"; the counter stays at 1
        List<String> taken = generator.next(2); // ["287082", "359152"]; the counter is 3
        // end snippet

        assertThat(List.of(first, peeked)).containsExactly("755224", "287082");
        assertThat(taken).containsExactly("287082", "359152");
        assertThat(generator.peek(2)).containsExactly("969429", "338314");
        assertThat(generator.next()).isEqualTo("969429");
        assertThat(generator.counter()).isEqualTo(4);
    }

    @Test
    void threadsShareNeitherACounterNorAnAcceptance() {
        OneTime generator = OneTime.builder(key).clock(at(59)).build();
        TotpVerifier verifier = generator.verifier(1);

        assertThat(IntStream.range(0, 5000)
                        .parallel()
                        .mapToObj(i -> generator.next())
                        .sorted()
                        .toList())
                .isEqualTo(OneTime.hotpRange(key, 0, 5000).stream().sorted().toList());
        assertThat(IntStream.range(0, 500)
                        .parallel()
                        .filter(i -> verifier.verify("287082").isPresent())
                        .count())
                .isOne();
    }

    @Test
    void aRadiusGivesTheNeighboursButNoneBefore1970() {
        assertThat(OneTime.builder(key).clock(at(59)).build().totp(2))
                .containsExactly("755224", "287082", "359152", "969429");
        assertThat(OneTime.builder(key)
                        .clock(at(59))
                        .step(Duration.ofMinutes(1))
                        .build()
                        .totp())
                .isEqualTo("755224");
    }

    @Test
    void aLeadingZeroIsKeptAndACodeIsAcceptedOnce() {
        Clock clock = at(1111111109);
        long lastUsedStep = 37037030;
        // snippet: otp-verify
        OneTime otp = OneTime.builder(key).clock(clock).build();
        OptionalLong step = otp.verifier(1, lastUsedStep).verify("081 804");
        // end snippet

        assertThat(otp.totp()).isEqualTo("081804");
        assertThat(step).hasValue(37037036);
        TotpVerifier later = otp.verifier(1, step.getAsLong());
        assertThat(later.verify("081804")).isEmpty();
        assertThat(later.verify(otp.totp(1).get(0))).isEmpty();
        assertThat(later.verify(otp.totp(2).get(4))).isEmpty();
        assertThat(later.verify("050471")).hasValue(37037037);
        assertThat(later.verify("050471")).isEmpty();
        assertThat(Stream.of("081-804\n", "081\u00a0804", "０８１８０４"))
                .allMatch(typed -> otp.verifier(0).verify(typed).isPresent());
        assertThat(Stream.of("", "81804", "0818040", "081x804"))
                .noneMatch(typed -> otp.verifier(0).verify(typed).isPresent());
    }

    @Test
    void hotpVerificationLooksAheadAndNeverBack() {
        OneTime server = OneTime.builder(key).build();

        assertThat(server.verifyHotp("969429", 2)).isEmpty();
        assertThat(server.verifyHotp("359152", 2)).hasValue(2);
        assertThat(server.verifyHotp("359152", 2)).isEmpty();
        assertThat(server.counter()).isEqualTo(3);
    }

    @Test
    void secretsAreRandomAndSurviveBase32() {
        OneTime otp = OneTime.builder(OneTime.generateSecret()).build();

        assertThat(OneTime.generateSecret(Algorithm.SHA512))
                .hasSize(64)
                .isNotEqualTo(OneTime.generateSecret(Algorithm.SHA512));
        assertThat(OneTime.builderFromBase32(otp.base32Secret()).build().peek(3))
                .isEqualTo(otp.peek(3));
        assertThat(OneTime.builderFromBase32("gezd gnbv gy3t qojq gezd gnbv gy3t qojq")
                        .build()
                        .peek())
                .isEqualTo("755224");
        assertThat(otp).hasToString("OneTime[SHA1, 6 digits, 30 s steps]");
    }

    @Test
    void numbersOutOfRangeAreNamed() {
        assertThatThrownBy(() -> OneTime.hotp(key, -1)).hasMessageContaining("counter is -1");
        assertThatThrownBy(() -> OneTime.hotp(new byte[0], 0)).hasMessageContaining("key is empty");
        assertThatThrownBy(() -> OneTime.builder(key).digits(5))
                .hasMessage("The number of digits is 5. Make it from 6 to 10.");
        assertThatThrownBy(() -> OneTime.builder(key).step(Duration.ofMillis(1500)))
                .hasMessageContaining("whole seconds");
        assertThatThrownBy(() -> OneTime.builder(key).build().totp(11)).hasMessageContaining("radius is 11");
        assertThatThrownBy(() -> OneTime.builder(key).clock(at(-1)).build().totp())
                .hasMessageContaining("before 1970");
        assertThatThrownBy(() ->
                        OneTime.builder(key).counter(Long.MAX_VALUE).build().next())
                .isInstanceOf(IllegalArgumentException.class);
    }
}
