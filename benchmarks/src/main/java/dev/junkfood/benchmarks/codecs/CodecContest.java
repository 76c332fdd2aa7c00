package dev.junkfood.benchmarks.codecs;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.eatthepath.otp.HmacOneTimePasswordGenerator;
import com.google.common.io.BaseEncoding;
import dev.junkfood.benchmarks.harness.Contest;
import dev.junkfood.codec.Base32;
import dev.junkfood.codec.Base64;
import dev.junkfood.otp.OneTime;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import javax.crypto.spec.SecretKeySpec;

/** Each codec's everyday call, from bytes to a String or back. The peers' codec objects are made once. */
public enum CodecContest implements Contest {
    BASE32_ENCODE(65_536, "5"),
    BASE32_DECODE(65_536, "4"),
    BASE64_ENCODE(65_536, "0.9"),
    BASE64_DECODE(65_536, "0.9"),
    HOTP(20, "1"),
    BASE32_ENCODE_20(20, ""),
    BASE32_DECODE_20(20, ""),
    BASE64_ENCODE_20(20, ""),
    BASE64_DECODE_20(20, "");

    private final int length;
    final String target;

    CodecContest(int length, String target) {
        this.length = length;
        this.target = target;
    }

    @Override
    public Sides open() {
        byte[] bytes = new byte[length];
        new Random(1).nextBytes(bytes);
        BaseEncoding guava = BaseEncoding.base32();
        var commons = new org.apache.commons.codec.binary.Base32();
        var jdkEncoder = java.util.Base64.getEncoder();
        var jdkDecoder = java.util.Base64.getDecoder();
        String base32 = guava.encode(bytes);
        String base64 = jdkEncoder.encodeToString(bytes);
        return Sides.of(
                switch (this) {
                    case BASE32_ENCODE, BASE32_ENCODE_20 ->
                        List.of(
                                () -> Base32.encode(bytes),
                                () -> guava.encode(bytes),
                                () -> commons.encodeToString(bytes));
                    case BASE32_DECODE, BASE32_DECODE_20 ->
                        List.of(() -> Base32.decode(base32), () -> guava.decode(base32), () -> commons.decode(base32));
                    case BASE64_ENCODE, BASE64_ENCODE_20 ->
                        List.of(() -> Base64.encode(bytes), () -> jdkEncoder.encodeToString(bytes));
                    case BASE64_DECODE, BASE64_DECODE_20 ->
                        List.of(() -> Base64.decode(base64), () -> jdkDecoder.decode(base64));
                    case HOTP -> hotp();
                });
    }

    String peers() {
        return switch (this) {
            case BASE32_ENCODE, BASE32_ENCODE_20, BASE32_DECODE, BASE32_DECODE_20 ->
                "the faster of Guava and commons-codec";
            case BASE64_ENCODE, BASE64_ENCODE_20, BASE64_DECODE, BASE64_DECODE_20 -> "the JDK";
            case HOTP -> "the faster of java-otp's number and text";
        };
    }

    private static List<Callable<Object>> hotp() {
        byte[] secret = "12345678901234567890".getBytes(US_ASCII);
        SecretKeySpec key = new SecretKeySpec(secret, "HmacSHA1");
        HmacOneTimePasswordGenerator peer = new HmacOneTimePasswordGenerator();
        return List.of(
                () -> OneTime.hotp(secret, 1),
                () -> peer.generateOneTimePassword(key, 1),
                () -> peer.generateOneTimePasswordString(key, 1));
    }
}
