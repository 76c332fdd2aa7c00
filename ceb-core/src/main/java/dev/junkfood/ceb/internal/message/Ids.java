package dev.junkfood.ceb.internal.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.ceb.internal.document.Digests;
import dev.junkfood.ceb.internal.document.JsonWriter;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.store.CommandRecord;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/** UUIDs of version 7 (RFC 9562): 48 bits of time, then 74 that tell apart the ids of one millisecond. */
public final class Ids {
    private Ids() {}

    static String generate(Instant time, Host host) {
        return uuid(time, host.randomLong(), host.randomLong());
    }

    /** The same parent and the same key give the same id on every node. */
    public static String derive(CommandRecord parent, String key) {
        ByteBuffer bits = ByteBuffer.wrap(
                Digests.sha256(JsonWriter.json(List.of(parent.id(), key)).getBytes(UTF_8)));
        return uuid(parent.createdAt(), bits.getLong(), bits.getLong());
    }

    private static String uuid(Instant time, long high, long low) {
        return new UUID((time.toEpochMilli() << 16) | 0x7000 | (high & 0xFFF), (low >>> 2) | Long.MIN_VALUE).toString();
    }
}
