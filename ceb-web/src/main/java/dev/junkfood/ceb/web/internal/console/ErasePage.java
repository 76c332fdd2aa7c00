package dev.junkfood.ceb.web.internal.console;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.audit.Erasure;
import dev.junkfood.ceb.audit.ErasurePreview;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.web.internal.Erasures;
import dev.junkfood.ceb.web.internal.Failures;
import dev.junkfood.ceb.web.internal.Mount;
import dev.junkfood.ceb.web.internal.Query;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The forms that choose what to erase, or what one choice would remove, with the form that asks for it. */
record ErasePage(@Nullable Preview preview) {
    record Preview(
            String what,
            List<Formats.Entry> terms,
            boolean wholeData,
            String records,
            String values,
            String unfinished,
            String dataHref,
            List<Item> items,
            String more) {}

    record Item(Link target, String kind, String fields) {}

    static View of(AuditLog log, Query query) {
        boolean chosen =
                Erasures.TERMS.stream().anyMatch(name -> query.text(name).isPresent());
        return new View(
                "erase",
                View.Section.ERASE,
                "Erase",
                new ErasePage(chosen ? preview(log, Erasures.read(query)) : null));
    }

    private static Preview preview(AuditLog log, Erasure erasure) {
        ErasurePreview found = Failures.answering(() -> log.preview(erasure));
        String person = erasure.terms().get("person");
        long more = found.records() - found.first().size();
        return new Preview(
                erasure.toString(),
                Formats.entries(new TreeMap<>(erasure.terms())),
                erasure.removesWholeData(),
                Formats.count(found.records(), "record"),
                Formats.count(found.values(), "value"),
                found.unfinishedCommands() == 0 ? "" : Formats.count(found.unfinishedCommands(), "unfinished command"),
                person == null ? "" : "api/personal?person=" + Mount.encode(person),
                found.first().stream().map(ErasePage::item).toList(),
                more == 0 ? "" : Formats.number(more));
    }

    private static Item item(ErasurePreview.Item item) {
        return item.kind() == RecordKind.COMMAND
                ? new Item(Link.command(item.type(), item.id()), "command", Formats.fields(item.fields()))
                : new Item(Link.event(item.type(), item.id()), "event", Formats.fields(item.fields()));
    }
}
