package dev.junkfood.mongo.embedded.internal.network;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import dev.junkfood.mongo.embedded.internal.bson.CommandError;
import dev.junkfood.mongo.embedded.internal.bson.CommandError.Code;
import dev.junkfood.mongo.embedded.internal.command.Engine;
import dev.junkfood.mongo.embedded.internal.command.Request;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers one client's messages in turn: OP_MSG, and the OP_QUERY that drivers open with. */
final class Connection {

    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);
    private static final int OP_REPLY = 1;
    private static final int OP_QUERY = 2004;
    private static final int OP_MSG = 2013;
    private static final int HAS_CHECKSUM = 1;
    private static final int WANTS_NO_REPLY = 2;
    private static final int HEADER = 16;
    private static final int DEEPEST = 200;

    private final Engine engine;
    private int replies;

    Connection(Engine engine) {
        this.engine = engine;
    }

    /** Returns when the client goes away, or sends something that is not this protocol. */
    void serve(Socket socket) throws IOException {
        socket.setTcpNoDelay(true);
        InputStream in = new BufferedInputStream(socket.getInputStream(), 1 << 16);
        OutputStream out = socket.getOutputStream();
        byte[] header = new byte[HEADER];
        while (in.readNBytes(header, 0, HEADER) == HEADER) {
            int length = Bson.intAt(header, 0);
            int operation = Bson.intAt(header, 12);
            if (length < HEADER + 4
                    || length > Engine.LARGEST_MESSAGE
                    || (operation != OP_MSG && operation != OP_QUERY)) {
                return;
            }
            byte[] message = new byte[length - HEADER];
            if (in.readNBytes(message, 0, message.length) < message.length) {
                return;
            }
            BsonWriter reply = answer(message, operation == OP_QUERY, Bson.intAt(header, 4));
            if (operation == OP_QUERY || (message[0] & WANTS_NO_REPLY) == 0) {
                reply.end().setInt32(0, reply.size());
                out.write(reply.buffer(), 0, reply.size());
            }
        }
    }

    private BsonWriter answer(byte[] message, boolean legacy, int requestId) {
        CommandError error;
        try {
            BsonWriter reply = begin(legacy, requestId);
            engine.run(parse(message, legacy), reply);
            return reply.put("ok", Bson.DOUBLE, Double.doubleToLongBits(1));
        } catch (CommandError refusal) {
            error = refusal;
        } catch (RuntimeException fault) {
            LOG.error("The embedded server failed on a command, and undid its changes.", fault);
            error = Code.InternalError.error("The embedded server failed: " + fault);
        }
        return error.describe(begin(legacy, requestId).put("ok", Bson.DOUBLE, Double.doubleToLongBits(0)));
    }

    private BsonWriter begin(boolean legacy, int requestId) {
        BsonWriter reply = new BsonWriter(512).int32(0).int32(++replies).int32(requestId);
        return (legacy
                        ? reply.int32(OP_REPLY).int32(0).int64(0).int32(0).int32(1)
                        : reply.int32(OP_MSG).int32(0).int8(0))
                .begin();
    }

    private static Request parse(byte[] message, boolean legacy) {
        try {
            return legacy ? parseQuery(message) : parseMessage(message);
        } catch (IndexOutOfBoundsException cutShort) {
            throw Code.InvalidBSON.error("the message ends too soon");
        }
    }

    private static Request parseQuery(byte[] message) {
        int nameEnd = Bson.afterZero(message, 4);
        String namespace = new String(message, 4, nameEnd - 5, StandardCharsets.UTF_8);
        if (!namespace.endsWith(".$cmd")) {
            throw CommandError.unsupported("OP_QUERY on a collection");
        }
        Bson body = Bson.document(message, nameEnd + 8).checked(message.length, DEEPEST);
        return new Request(
                namespace.substring(0, namespace.indexOf('.')),
                body.get("$query").exists() ? body.get("$query") : body,
                Map.of());
    }

    private static Request parseMessage(byte[] message) {
        int end = message.length - ((message[0] & HAS_CHECKSUM) != 0 ? 4 : 0);
        Bson body = Bson.EMPTY;
        Map<String, List<Bson>> sequences = new HashMap<>(2);
        int at = 4;
        while (at < end) {
            if (message[at++] == 0) {
                body = Bson.document(message, at).checked(end, DEEPEST);
                at += body.size();
                continue;
            }
            int sectionEnd = Math.min(end, at + Bson.intAt(message, at));
            int nameEnd = Bson.afterZero(message, at + 4);
            List<Bson> documents = new ArrayList<>();
            sequences.put(new String(message, at + 4, nameEnd - at - 5, StandardCharsets.UTF_8), documents);
            at = nameEnd;
            while (at < sectionEnd) {
                Bson document = Bson.document(message, at).checked(sectionEnd, DEEPEST);
                documents.add(document);
                at += document.size();
            }
        }
        return new Request(body.get("$db").text(), body, sequences);
    }
}
