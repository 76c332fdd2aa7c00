package dev.junkfood.ceb.internal.document;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.AbstractList;
import java.util.Map;
import java.util.Objects;

/**
 * What a page lists: for each record its digest in hex, a space and its id. It holds the digests as bytes and makes
 * that text only on request, since most pages are written once and never read. Read-only once it is handed on.
 */
public final class DigestList extends AbstractList<String> {
    private static final byte[] HEX = "0123456789abcdef".getBytes(ISO_8859_1);

    private final byte[] sums;
    private final String[] ids;
    private int size;

    public DigestList(int capacity) {
        sums = new byte[capacity * Digests.BYTES];
        ids = new String[capacity];
    }

    public void append(Map<String, Object> record, Digests digests) {
        digests.next(record, sums, size * Digests.BYTES);
        ids[size++] = String.valueOf(record.get("_id"));
    }

    @Override
    public String get(int index) {
        byte[] hex = new byte[2 * Digests.BYTES];
        putHex(Objects.checkIndex(index, size), hex, 0);
        return new String(hex, ISO_8859_1) + " " + ids[index];
    }

    @Override
    public int size() {
        return size;
    }

    String id(int index) {
        return ids[index];
    }

    void putHex(int index, byte[] target, int at) {
        for (int i = 0; i < Digests.BYTES; i++) {
            byte sum = sums[index * Digests.BYTES + i];
            target[at + 2 * i] = HEX[sum >> 4 & 15];
            target[at + 2 * i + 1] = HEX[sum & 15];
        }
    }
}
