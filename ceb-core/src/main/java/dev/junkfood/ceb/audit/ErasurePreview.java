package dev.junkfood.ceb.audit;

import dev.junkfood.ceb.store.RecordKind;
import java.util.List;

/**
 * What an erasure would remove now.
 *
 * @param records how many commands and events would lose something, unfinished commands among them
 * @param values how many values they would lose; a record's whole data counts as one
 * @param unfinishedCommands how many of the records are queued, dead or running. An erasure discards the first two kinds
 * @param first up to 100 of the records
 */
public record ErasurePreview(long records, long values, long unfinishedCommands, List<Item> first) {
    /**
     * One record, without its values.
     *
     * @param kind whether it is a command or an event
     * @param id its id
     * @param type its type's name
     * @param fields what it would lose, as JSON Pointers such as {@code /data/author}
     */
    public record Item(RecordKind kind, String id, String type, List<String> fields) {}
}
