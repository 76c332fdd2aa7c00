package dev.junkfood.checksum;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.CheckedInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdlerTests {
    @Test
    void wikipediaGivesItsKnownDigest() {
        // snippet: adler
        byte[] bytes = "Wikipedia".getBytes(US_ASCII);
        long digest = new Adler32().update(bytes); // 300286872

        Adler32Pure window = new Adler32Pure(bytes);
        long moved = window.rotate('W', '!'); // the digest of "ikipedia!"
        // end snippet

        assertThat(digest).isEqualTo(300286872).isEqualTo(new Adler32Pure(bytes).digest());
        assertThat(moved).isEqualTo(new Adler32("ikipedia!".getBytes(US_ASCII)).digest());
    }

    @Test
    void bothServeAsTheJdksChecksum() throws IOException {
        for (AdlerChecksum adler : List.of(new Adler32(), new Adler32Pure())) {
            adler.update(new byte[9]);
            adler.asChecksum().reset();
            try (InputStream in = new CheckedInputStream(
                    new ByteArrayInputStream("Wikipedia".getBytes(US_ASCII)), adler.asChecksum())) {
                assertThat(in.read()).isEqualTo('W');
                assertThat(in.readAllBytes()).hasSize(8);
            }

            assertThat(adler.digest())
                    .isEqualTo(300286872)
                    .isEqualTo(adler.asChecksum().getValue());
            assertThatThrownBy(() -> adler.update(new byte[2], 1, 2)).isInstanceOf(IndexOutOfBoundsException.class);
        }
    }

    /** Every step is held to the definition, through exact prefix sums, and every 4,999th to the JDK as well. */
    @ParameterizedTest
    @CsvSource({
        "1,false",
        "16,true",
        "65521,false",
        "65522,true",
        "70000,false",
        "70000,true",
        "500000,true",
        "500000,false"
    })
    void aRolledWindowEqualsAFreshChecksumAtEveryStep(int size, boolean allOnes) {
        byte[] data = new byte[1 << 20];
        new Random(size).nextBytes(data);
        if (allOnes) {
            Arrays.fill(data, (byte) 0xff);
        }
        long[] sums = new long[data.length + 1];
        long[] weighted = new long[data.length + 1];
        for (int i = 0; i < data.length; i++) {
            sums[i + 1] = sums[i] + (data[i] & 0xff);
            weighted[i + 1] = weighted[i] + (long) i * (data[i] & 0xff);
        }
        Adler32Pure window = new Adler32Pure(Arrays.copyOf(data, size));
        long[] rolled = new long[data.length - size + 1];
        long[] fresh = new long[rolled.length];
        for (int from = 0; from < rolled.length; from++) {
            int to = from + size;
            long sum = sums[to] - sums[from];
            fresh[from] = ((size + to * sum - (weighted[to] - weighted[from])) % 65521) << 16 | ((1 + sum) % 65521);
            rolled[from] = from == 0 ? window.digest() : window.rotate(data[from - 1], data[to - 1]);
            if (from % 4999 == 0) {
                assertThat(rolled[from]).isEqualTo(new Adler32().update(data, from, size));
            }
        }
        assertThat(Arrays.mismatch(rolled, fresh)).isEqualTo(-1);
    }

    @Test
    void aWindowGrowsAndShrinksToNothing() {
        byte[] data = new byte[600];
        new Random(1).nextBytes(data);
        Adler32Pure window = new Adler32Pure();
        for (int i = 0; i < data.length; i++) {
            assertThat(window.rollIn(data[i])).isEqualTo(new Adler32().update(data, 0, i + 1));
        }
        for (int i = 0; i < data.length; i++) {
            assertThat(window.rollOut(data[i])).isEqualTo(new Adler32().update(data, i + 1, data.length - i - 1));
        }
        assertThatThrownBy(() -> window.rotate(0, 0)).isInstanceOf(IllegalStateException.class);
    }
}
