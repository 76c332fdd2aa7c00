package dev.junkfood.mongo.embedded.internal.bson;

import dev.junkfood.mongo.embedded.internal.bson.CommandError.Code;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A view of one BSON value in bytes that never change. Documents stay in the form they arrived in, so they come back
 * exactly, and a reader can never see half of an update.
 */
public final class Bson {
    public static final byte DOUBLE = 1;
    public static final byte STRING = 2;
    public static final byte DOCUMENT = 3;
    public static final byte ARRAY = 4;
    static final byte BINARY = 5;
    static final byte UNDEFINED = 6;
    public static final byte OBJECT_ID = 7;
    public static final byte BOOLEAN = 8;
    public static final byte DATE = 9;
    public static final byte NULL = 10;
    public static final byte REGEX = 11;
    static final byte SYMBOL = 14;
    public static final byte INT = 16;
    public static final byte TIMESTAMP = 17;
    public static final byte LONG = 18;
    static final byte DECIMAL = 19;
    public static final byte MAX_KEY = 127;
    public static final byte MIN_KEY = -1;

    public static final int LARGEST = 16 * 1024 * 1024;
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final byte[] ID = {'_', 'i', 'd'};

    public static final Bson MISSING = new Bson(new byte[0], (byte) 0, 0, 0);
    public static final Bson EMPTY = document(new byte[] {5, 0, 0, 0, 0}, 0);

    public final byte[] bytes;
    public final byte type;
    public final int nameAt;
    public final int at;

    /** Where each field's name and value start, if that has been worked out. */
    private int @Nullable [] places;

    private Bson(byte[] bytes, byte type, int nameAt, int at) {
        this.bytes = bytes;
        this.type = type;
        this.nameAt = nameAt;
        this.at = at;
    }

    public static Bson document(byte[] bytes, int at) {
        return new Bson(bytes, DOCUMENT, at, at);
    }

    public static int intAt(byte[] bytes, int at) {
        return (int) INTS.get(bytes, at);
    }

    public static int afterZero(byte[] bytes, int from) {
        int at = from;
        for (; at <= bytes.length - Long.BYTES; at += Long.BYTES) {
            long word = (long) WORDS.get(bytes, at);
            // The lowest bit that this leaves is in the first byte that is zero.
            long zeros = (word - 0x0101010101010101L) & ~word & 0x8080808080808080L;
            if (zeros != 0) {
                return at + Long.numberOfTrailingZeros(zeros) / 8 + 1;
            }
        }
        while (bytes[at] != 0) {
            at++;
        }
        return at + 1;
    }

    static boolean same(byte[] one, int from, byte[] other, int otherFrom, int length) {
        for (int i = 0; i < length; i++) {
            if (one[from + i] != other[otherFrom + i]) {
                return false;
            }
        }
        return true;
    }

    private static int size(byte[] bytes, byte type, int at) {
        return switch (type) {
            case 0, NULL, UNDEFINED, MIN_KEY, MAX_KEY -> 0;
            case BOOLEAN -> 1;
            case INT -> 4;
            case DOUBLE, DATE, TIMESTAMP, LONG -> 8;
            case OBJECT_ID -> 12;
            case DECIMAL -> 16;
            case STRING, SYMBOL, 13 -> 4 + intAt(bytes, at);
            case DOCUMENT, ARRAY, 15 -> intAt(bytes, at);
            case BINARY -> 5 + intAt(bytes, at);
            case REGEX -> afterZero(bytes, afterZero(bytes, at)) - at;
            default -> throw Code.InvalidBSON.error("unknown BSON type " + type);
        };
    }

    public int size() {
        return size(bytes, type, at);
    }

    /** Checks that a document is well formed, ends by {@code limit}, and has at most {@code room} levels. */
    public Bson checked(int limit, int room) {
        if (room == 0) {
            throw Code.InvalidBSON.error("the document is nested too deeply");
        }
        require(limit - at >= 5 && size() >= 5 && size() <= limit - at && bytes[at + size() - 1] == 0);
        int last = at + size() - 1;
        int next = at + 4;
        while (next < last) {
            byte kind = bytes[next];
            int value = afterZero(bytes, next + 1);
            int size = size(bytes, kind, value);
            require(kind != 0 && size >= 0 && size <= last - value);
            if (kind == DOCUMENT || kind == ARRAY) {
                document(bytes, value).checked(last, room - 1);
            } else if (kind == STRING || kind == SYMBOL || kind == BINARY) {
                require(size >= 5 && (kind == BINARY || bytes[value + size - 1] == 0));
            }
            next = value + size;
        }
        return this;
    }

    private static void require(boolean wellFormed) {
        if (!wellFormed) {
            throw Code.InvalidBSON.error("the document is not well-formed BSON");
        }
    }

    /** Returns a document's fields or an array's elements; none if this is missing. */
    public List<Bson> fields() {
        List<Bson> fields = new ArrayList<>();
        for (Bson field = first(); field.exists(); field = field.next()) {
            fields.add(field);
        }
        return fields;
    }

    /** Returns the first of {@link #fields}, which is missing if there are none. */
    public Bson first() {
        expect(!exists() || type == DOCUMENT || type == ARRAY, "a document or an array");
        return exists() ? fieldAt(at + 4) : MISSING;
    }

    /** Returns the field after this one, which is missing at the end. */
    public Bson next() {
        return fieldAt(at + size());
    }

    private Bson fieldAt(int start) {
        return bytes[start] == 0 ? MISSING : new Bson(bytes, bytes[start], start + 1, afterZero(bytes, start + 1));
    }

    /** Returns this document, ready for many lookups. */
    public Bson mapped() {
        int[] found = new int[32];
        int used = 0;
        for (int next = at + 4; bytes[next] != 0; used += 2) {
            found = used + 2 < found.length ? found : Arrays.copyOf(found, 2 * found.length);
            int value = afterZero(bytes, next + 1);
            found[used] = next + 1;
            found[used + 1] = value;
            next = value + size(bytes, bytes[next], value);
        }
        Bson mapped = document(bytes, at);
        mapped.places = found;
        return mapped;
    }

    public Bson id() {
        return get(ID);
    }

    public Bson get(String name) {
        return get(name.getBytes(StandardCharsets.UTF_8));
    }

    public Bson get(byte[] name) {
        int[] known = places;
        if (known != null) {
            for (int i = 0; known[i] != 0; i += 2) {
                if (isNamed(known[i], known[i + 1], name)) {
                    return new Bson(bytes, bytes[known[i] - 1], known[i], known[i + 1]);
                }
            }
        } else if (type == DOCUMENT || type == ARRAY) {
            int next = at + 4;
            while (bytes[next] != 0) {
                int value = afterZero(bytes, next + 1);
                if (isNamed(next + 1, value, name)) {
                    return new Bson(bytes, bytes[next], next + 1, value);
                }
                next = value + size(bytes, bytes[next], value);
            }
        }
        return MISSING;
    }

    private boolean isNamed(int start, int value, byte[] name) {
        return value - start - 1 == name.length && same(bytes, start, name, 0, name.length);
    }

    public String name() {
        return new String(bytes, nameAt, at - nameAt - 1, StandardCharsets.UTF_8);
    }

    public boolean hasNameOf(Bson other) {
        return at - nameAt == other.at - other.nameAt && same(bytes, nameAt, other.bytes, other.nameAt, at - nameAt);
    }

    public boolean isCopyOf(Bson other) {
        return type == other.type
                && Arrays.equals(bytes, at, at + size(), other.bytes, other.at, other.at + other.size());
    }

    public boolean exists() {
        return type != 0;
    }

    public boolean isWhole() {
        return type == INT || type == LONG;
    }

    public boolean isNumber() {
        return isWhole() || type == DOUBLE;
    }

    /** Whether this is a document whose first name starts with a dollar sign. */
    public boolean holdsOperators() {
        return type == DOCUMENT && size() > 5 && bytes[at + 5] == '$';
    }

    public boolean isTrue() {
        if (type == DOUBLE) {
            return Double.longBitsToDouble(bits(0)) != 0;
        }
        return type == BOOLEAN ? bytes[at] != 0 : isWhole() ? number(0) != 0 : exists() && type != NULL;
    }

    public long bits(int offset) {
        return (intAt(bytes, at + offset) & 0xFFFFFFFFL) | (long) intAt(bytes, at + offset + 4) << 32;
    }

    public long number(long otherwise) {
        if (!exists() || type == NULL) {
            return otherwise;
        }
        expect(isNumber(), "a number");
        return type == INT ? intAt(bytes, at) : type == LONG ? bits(0) : (long) Double.longBitsToDouble(bits(0));
    }

    public String text() {
        expect(type == STRING, "a string");
        return new String(bytes, at + 4, size() - 5, StandardCharsets.UTF_8);
    }

    /** Returns this document, or an empty one if this is missing or null. */
    public Bson orEmpty() {
        if (!exists() || type == NULL) {
            return EMPTY;
        }
        expect(type == DOCUMENT, "a document");
        return this;
    }

    /** Returns the value's bytes, with nothing around them. */
    public byte[] alone() {
        return at == 0 && size() == bytes.length ? bytes : Arrays.copyOfRange(bytes, at, at + size());
    }

    private void expect(boolean holds, String expected) {
        if (!holds) {
            throw Code.TypeMismatch.error(
                    (nameAt < at ? "'" + name() + "' must be " : "a field is missing that must be ") + expected);
        }
    }
}
