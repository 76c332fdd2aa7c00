package dev.junkfood.ceb.internal.audit;

import dev.junkfood.ceb.store.RecordKind;
import java.util.Map;

/** Takes the log in its exported order: each page, then the commands and events that it lists, then any unlisted records. */
public interface LogReader {
    void page(Map<String, Object> page);

    void record(RecordKind kind, Map<String, Object> record);

    /** Takes the {@code _id} of a document that no page lists. */
    void unlisted(RecordKind kind, String id);
}
