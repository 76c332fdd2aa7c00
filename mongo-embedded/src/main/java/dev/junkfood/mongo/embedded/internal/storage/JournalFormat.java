package dev.junkfood.mongo.embedded.internal.storage;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The journal's layout, little-endian. The header is the magic text, the version, the length that the file is known
 * to have reached, and a checksum of those. A frame is its length, its checksum, a checksum of those two, and entries.
 */
public final class JournalFormat {
    static final int HEADER = 24;
    static final int FRAME_HEADER = 12;

    private static final byte[] MAGIC = "JUNKFOOD".getBytes(StandardCharsets.US_ASCII);
    private static final int VERSION = 1;

    private JournalFormat() {}

    public static byte[] header(long knownLength) {
        BsonWriter header = new BsonWriter(HEADER)
                .raw(MAGIC, 0, MAGIC.length)
                .int32(VERSION)
                .int64(knownLength);
        return header.int32(checksum(header.buffer(), 0, HEADER - 4)).toBytes();
    }

    static void seal(BsonWriter frame) {
        int length = frame.size() - FRAME_HEADER;
        frame.setInt32(0, length);
        frame.setInt32(4, checksum(frame.buffer(), FRAME_HEADER, length));
        frame.setInt32(8, checksum(frame.buffer(), 0, 8));
    }

    private static int checksum(byte[] bytes, int from, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, from, length);
        return (int) crc.getValue();
    }

    /**
     * Hands over each frame's entries, and returns where the last whole frame ends. What follows that is a write that a
     * crash cut short, which nobody was told had succeeded. Anything else that is wrong is damage.
     */
    static long read(Path file, Consumer<byte[]> frames) throws IOException {
        try (InputStream in = new BufferedInputStream(new FileInputStream(file.toFile()), 1 << 16)) {
            long knownLength = readHeader(file, in.readNBytes(HEADER));
            long size = Files.size(file);
            long at = HEADER;
            while (size - at >= FRAME_HEADER) {
                byte[] header = in.readNBytes(FRAME_HEADER);
                int length = Bson.intAt(header, 0);
                if (Bson.intAt(header, 8) != checksum(header, 0, 8) || length < 0) {
                    // After a power cut, a file can have grown without its new contents.
                    if (Arrays.equals(header, new byte[FRAME_HEADER]) && onlyZerosFollow(in)) {
                        break;
                    }
                    throw damaged(file, at, "a frame's header fails its checksum", null);
                }
                if (length > size - at - FRAME_HEADER) {
                    break;
                }
                byte[] entries = new byte[length];
                if (in.readNBytes(entries, 0, length) != length
                        || Bson.intAt(header, 4) != checksum(entries, 0, length)) {
                    throw damaged(file, at, "a frame fails its checksum", null);
                }
                try {
                    frames.accept(entries);
                } catch (RuntimeException senseless) {
                    throw damaged(file, at, "a frame does not fit those before it", senseless);
                }
                at += FRAME_HEADER + length;
            }
            if (at < knownLength) {
                throw damaged(file, at, "it once had " + knownLength + " bytes, and its end is missing", null);
            }
            return at;
        }
    }

    private static long readHeader(Path file, byte[] header) {
        if (header.length < HEADER || !Arrays.equals(header, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw damaged(file, 0, "it does not start as a journal does", null);
        }
        if (Bson.intAt(header, HEADER - 4) != checksum(header, 0, HEADER - 4)) {
            throw damaged(file, 0, "its header fails its checksum", null);
        }
        int version = Bson.intAt(header, MAGIC.length);
        if (version != VERSION) {
            throw new StartupFailure(
                    "The data file " + file + " has format version " + version + ", and this release reads version "
                            + VERSION + ". Use a newer release of mongo-embedded.",
                    null);
        }
        return Bson.document(header, MAGIC.length + 4).bits(0);
    }

    private static boolean onlyZerosFollow(InputStream in) throws IOException {
        int next = in.read();
        while (next == 0) {
            next = in.read();
        }
        return next < 0;
    }

    private static StartupFailure damaged(Path file, long at, String how, @Nullable Throwable cause) {
        return new StartupFailure(
                "The data file " + file + " is damaged at byte " + at + ": " + how
                        + ". It has not been changed. Restore it from a backup, or move it away to start empty.",
                cause);
    }
}
