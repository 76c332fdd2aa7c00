package dev.junkfood.mongo.embedded.internal.bson;

import de.bwaldvogel.mongo.bson.Decimal128;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Comparator;

/**
 * Encodes values so that their bytes sort in MongoDB's order. Filters, sorts and indexes all compare these bytes, so
 * they cannot disagree. The first byte is the kind of value, and no key is a prefix of another.
 */
public final class SortKeys {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    public static final Comparator<byte[]> ORDER = SortKeys::compare;
    public static final byte[] NULL = of(Bson.MISSING);

    private static final int NAN = 25;
    private static final int NUMBER = 30;

    private SortKeys() {}

    /** As {@link Arrays#compareUnsigned}, which takes longer to start than a short key takes to compare. */
    public static int compare(byte[] one, byte[] other) {
        int common = Math.min(one.length, other.length);
        int at = 0;
        for (; at <= common - Long.BYTES; at += Long.BYTES) {
            long left = (long) WORDS.get(one, at);
            long right = (long) WORDS.get(other, at);
            if (left != right) {
                return left + Long.MIN_VALUE < right + Long.MIN_VALUE ? -1 : 1;
            }
        }
        for (; at < common; at++) {
            if (one[at] != other[at]) {
                return (one[at] & 0xFF) - (other[at] & 0xFF);
            }
        }
        return one.length - other.length;
    }

    public static byte[] of(Bson value) {
        // Text, the usual key, takes three bytes less as a key than as a value.
        BsonWriter key = new BsonWriter(value.type == Bson.STRING ? value.size() - 3 : 32);
        write(value, key);
        return key.release();
    }

    public static void write(Bson value, boolean descending, BsonWriter key) {
        int start = key.size();
        write(value, key);
        if (descending) {
            invert(key.buffer(), start, key.size());
        }
    }

    public static byte[] directed(byte[] key, boolean descending) {
        if (!descending) {
            return key;
        }
        byte[] inverted = key.clone();
        invert(inverted, 0, key.length);
        return inverted;
    }

    public static byte[] join(byte[] head, byte[] tail) {
        byte[] joined = Arrays.copyOf(head, head.length + tail.length);
        System.arraycopy(tail, 0, joined, head.length, tail.length);
        return joined;
    }

    /** Returns a bound above every key that goes on from these whole values. */
    public static byte[] after(byte[] prefix) {
        return join(prefix, new byte[] {-1});
    }

    private static void invert(byte[] key, int from, int to) {
        for (int i = from; i < to; i++) {
            key[i] = (byte) ~key[i];
        }
    }

    private static void write(Bson value, BsonWriter key) {
        switch (value.type) {
            case Bson.MIN_KEY -> key.int8(10);
            case 0, Bson.NULL, Bson.UNDEFINED -> key.int8(20);
            case Bson.INT, Bson.LONG -> {
                long number = value.number(0);
                String digits = Long.toUnsignedString(Math.abs(number));
                number(Long.signum(number), digits, digits.length(), key);
            }
            case Bson.DOUBLE -> binary(Double.longBitsToDouble(value.bits(0)), key);
            case Bson.DECIMAL -> {
                Decimal128 number = new Decimal128(value.bits(0), value.bits(8));
                if ((value.bits(8) >>> 59 & 0xF) == 0xF) {
                    binary(number.doubleValue(), key);
                } else {
                    decimal(number.toBigDecimal(), key);
                }
            }
            case Bson.STRING, Bson.SYMBOL -> text(value.bytes, value.at + 4, value.size() - 5, key.int8(40));
            case Bson.DOCUMENT, Bson.ARRAY -> container(value, key);
            case Bson.BINARY -> ordered(value.size(), 4, key.int8(70)).raw(value.bytes, value.at + 4, value.size() - 4);
            case Bson.OBJECT_ID -> key.int8(80).value(value);
            case Bson.BOOLEAN -> key.int8(90).int8(value.isTrue() ? 1 : 0);
            case Bson.DATE -> ordered(value.bits(0) ^ Long.MIN_VALUE, 8, key.int8(100));
            case Bson.TIMESTAMP -> ordered(value.bits(0), 8, key.int8(110));
            case Bson.MAX_KEY -> key.int8(240);
            default -> text(value.bytes, value.at, value.size(), key.int8(120 + value.type));
        }
    }

    private static void container(Bson value, BsonWriter key) {
        key.int8(value.type == Bson.DOCUMENT ? 50 : 60);
        for (Bson field : value.fields()) {
            byte[] inner = of(field);
            if (value.type == Bson.DOCUMENT) {
                key.int8(inner[0]).raw(field.bytes, field.nameAt, field.at - field.nameAt);
            }
            key.raw(inner, 0, inner.length);
        }
        key.int8(0);
    }

    /** Zero ends the text, so the two lowest bytes are escaped. */
    private static void text(byte[] bytes, int from, int length, BsonWriter key) {
        int plain = from;
        for (int i = from; i < from + length; i++) {
            if ((bytes[i] & 0xFE) == 0) {
                key.raw(bytes, plain, i - plain).int8(1).int8(bytes[i] + 1);
                plain = i + 1;
            }
        }
        key.raw(bytes, plain, from + length - plain).int8(0);
    }

    private static void binary(double number, BsonWriter key) {
        if (Double.isNaN(number)) {
            key.int8(NAN);
        } else if (Double.isInfinite(number)) {
            key.int8(NUMBER).int8(number < 0 ? 0 : 4);
        } else {
            decimal(new BigDecimal(number), key);
        }
    }

    private static void decimal(BigDecimal number, BsonWriter key) {
        number(number.signum(), number.unscaledValue().abs().toString(), number.precision() - number.scale(), key);
    }

    /** Sign, magnitude, then digits without trailing zeros: equal numbers of any type get equal keys. */
    private static void number(int sign, String digits, int magnitude, BsonWriter key) {
        key.int8(NUMBER).int8(2 + sign);
        if (sign == 0) {
            return;
        }
        int start = key.size();
        ordered(magnitude + 0x8000L, 2, key);
        int end = digits.length();
        while (digits.charAt(end - 1) == '0') {
            end--;
        }
        for (int i = 0; i < end; i++) {
            key.int8(digits.charAt(i));
        }
        key.int8(0);
        if (sign < 0) {
            invert(key.buffer(), start, key.size());
        }
    }

    public static BsonWriter ordered(long value, int width, BsonWriter key) {
        return key.lowBytes(Long.reverseBytes(value) >>> (64 - 8 * width), width);
    }
}
