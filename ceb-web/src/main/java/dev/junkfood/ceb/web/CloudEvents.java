package dev.junkfood.ceb.web;

import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.web.internal.Json;
import java.net.URI;
import java.util.Locale;

/** An event in the JSON format of CloudEvents 1.0. Its {@code data} is the whole record, as the audit API gives it. */
final class CloudEvents {
    static final String CONTENT_TYPE = "application/cloudevents+json; charset=utf-8";

    private CloudEvents() {}

    /** A caller's id may be any text, but a header must be ASCII, and a dot would blur what is signed. */
    static String idOf(EventRecord event) {
        return event.id().matches("[A-Za-z0-9_-]+") ? event.id() : HashedIds.of(event.id());
    }

    static byte[] toJson(EventRecord event, URI source) {
        return Json.object(json -> {
            json.writeStringProperty("specversion", "1.0")
                    .writeStringProperty("id", idOf(event))
                    .writeStringProperty("source", source.toASCIIString())
                    .writeStringProperty("type", event.type())
                    .writeStringProperty("time", event.createdAt().toString())
                    // The sequence extension compares as text.
                    .writeStringProperty("sequence", String.format(Locale.ROOT, "%019d", event.position()))
                    .writeStringProperty("datacontenttype", "application/json");
            event.subject()
                    .filter(subject -> subject.codePoints().allMatch(CloudEvents::isAllowed))
                    .ifPresent(subject -> json.writeStringProperty("subject", subject));
            Json.record(json, "data", event);
        });
    }

    /** An attribute may hold no control character and no noncharacter. */
    private static boolean isAllowed(int code) {
        return !Character.isISOControl(code) && (code & 0xFFFE) != 0xFFFE && (code < 0xFDD0 || code > 0xFDEF);
    }
}
