package dev.junkfood.mongo.embedded.internal.bson;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** Builds a BSON document, or any other run of little-endian bytes. */
public final class BsonWriter {
    private static final int[] NONE = {};

    private byte[] bytes;
    private int size;
    private int[] open = NONE;
    private int depth;

    public BsonWriter(int capacity) {
        bytes = new byte[capacity];
    }

    public static BsonWriter document() {
        return new BsonWriter(128).begin();
    }

    public BsonWriter begin() {
        if (depth == open.length) {
            open = Arrays.copyOf(open, 2 * depth + 4);
        }
        open[depth++] = size;
        return int32(0);
    }

    public BsonWriter begin(String name, byte type) {
        return name(type, name).begin();
    }

    public BsonWriter end() {
        int8(0);
        int start = open[--depth];
        setInt32(start, size - start);
        return this;
    }

    /** Ends the outermost document. */
    public Bson finish() {
        end();
        return Bson.document(release(), 0);
    }

    public BsonWriter put(String name, String text) {
        byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
        return name(Bson.STRING, name)
                .int32(utf8.length + 1)
                .raw(utf8, 0, utf8.length)
                .int8(0);
    }

    public BsonWriter put(String name, int number) {
        return name(Bson.INT, name).int32(number);
    }

    public BsonWriter put(String name, boolean truth) {
        return name(Bson.BOOLEAN, name).int8(truth ? 1 : 0);
    }

    /** Puts a value of one of the eight-byte types. */
    public BsonWriter put(String name, byte type, long bits) {
        return name(type, name).int64(bits);
    }

    /** Puts a whole number in the narrower type that holds it. */
    public BsonWriter count(String name, long number) {
        return number == (int) number ? put(name, (int) number) : put(name, Bson.LONG, number);
    }

    /** A missing value is written as null. */
    public BsonWriter put(String name, Bson value) {
        return name(value.exists() ? value.type : Bson.NULL, name).value(value);
    }

    public BsonWriter put(String name, List<Bson> values) {
        begin(name, Bson.ARRAY);
        for (int i = 0; i < values.size(); i++) {
            put(Integer.toString(i), values.get(i));
        }
        return end();
    }

    /** Copies a field, name and all. */
    public BsonWriter field(Bson field) {
        return raw(field.bytes, field.nameAt - 1, field.at + field.size() - field.nameAt + 1);
    }

    public BsonWriter value(Bson value) {
        return raw(value.bytes, value.at, value.size());
    }

    public BsonWriter name(byte type, String name) {
        byte[] utf8 = name.getBytes(StandardCharsets.UTF_8);
        return int8(type).raw(utf8, 0, utf8.length).int8(0);
    }

    public BsonWriter int8(int value) {
        reserve(1);
        bytes[size++] = (byte) value;
        return this;
    }

    public BsonWriter int32(int value) {
        reserve(4);
        setInt32(size, value);
        size += 4;
        return this;
    }

    public BsonWriter int64(long value) {
        return int32((int) value).int32((int) (value >> 32));
    }

    BsonWriter lowBytes(long value, int count) {
        reserve(count);
        setLowBytes(size, value, count);
        size += count;
        return this;
    }

    public BsonWriter raw(byte[] source, int from, int length) {
        reserve(length);
        System.arraycopy(source, from, bytes, size, length);
        size += length;
        return this;
    }

    public void setInt32(int at, int value) {
        setLowBytes(at, value, Integer.BYTES);
    }

    private void setLowBytes(int at, long value, int count) {
        for (int i = 0; i < count; i++) {
            bytes[at + i] = (byte) (value >> (8 * i));
        }
    }

    private void reserve(int more) {
        if (more > bytes.length - size) {
            bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, Math.addExact(size, more)));
        }
    }

    /** Starts again, keeping the buffer unless it has grown large. */
    public BsonWriter clear() {
        size = 0;
        depth = 0;
        bytes = bytes.length > 4096 ? new byte[128] : bytes;
        return this;
    }

    public int size() {
        return size;
    }

    /** Returns the buffer itself, of which the first {@link #size()} bytes are written. */
    public byte[] buffer() {
        return bytes;
    }

    /** Returns the bytes of a writer that will not be used again, with no copy if they fill its buffer. */
    byte[] release() {
        return size == bytes.length ? bytes : toBytes();
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }
}
