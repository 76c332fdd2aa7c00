package dev.junkfood.ceb.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.json.JsonFactory;

/** Picks the events, or the commands, out of a JSON Lines export in UTF-8 or UTF-16. */
final class ExportedRecords {
    private static final JsonFactory JSON = new JsonFactory();

    private ExportedRecords() {}

    /** Hands over each document that has a number in this top-level field. */
    static void each(InputStream export, String placeField, Receiver receiver) throws IOException {
        int line = 1;
        try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), export)) {
            while (parser.nextToken() != null) {
                line = parser.currentTokenLocation().getLineNr();
                if (!parser.isExpectedStartObjectToken()) {
                    throw notAnExport(line, null);
                }
                StringWriter json = new StringWriter();
                long place = copy(parser, placeField, json);
                if (place > 0) {
                    receiver.accept(place, json.toString());
                }
            }
        } catch (JacksonIOException e) {
            throw e.getCause();
        } catch (JacksonException e) {
            throw notAnExport(e.getLocation() == null ? line : e.getLocation().getLineNr(), e);
        }
    }

    private static long copy(JsonParser parser, String placeField, StringWriter json) {
        long place = 0;
        try (JsonGenerator copy = JSON.createGenerator(ObjectWriteContext.empty(), json)) {
            copy.writeStartObject();
            while (!parser.streamReadContext().inRoot()) {
                JsonToken token = parser.nextToken();
                if (token == JsonToken.VALUE_NUMBER_INT
                        && parser.streamReadContext().getNestingDepth() == 1
                        && placeField.equals(parser.currentName())) {
                    place = parser.getLongValue();
                }
                if (token.isNumeric()) {
                    copy.writeNumber(parser.getString());
                } else {
                    copy.copyCurrentEvent(parser);
                }
            }
        }
        return place;
    }

    private static IllegalArgumentException notAnExport(int line, @Nullable Exception cause) {
        return new IllegalArgumentException(
                "Line " + line
                        + " is not a line of a JSON Lines export. Export the log as jsonl, or run verify to see what was damaged.",
                cause);
    }

    interface Receiver {
        void accept(long place, String json) throws IOException;
    }
}
