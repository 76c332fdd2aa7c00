package dev.junkfood.ceb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.audit.Erasure;
import dev.junkfood.ceb.audit.ErasurePreview;
import dev.junkfood.ceb.audit.ErasureReport;
import dev.junkfood.ceb.audit.ExportFormat;
import dev.junkfood.ceb.audit.Listing;
import dev.junkfood.ceb.audit.Verification;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.internal.audit.Csv;
import dev.junkfood.ceb.internal.audit.JsonLines;
import dev.junkfood.ceb.internal.audit.LogWalk;
import dev.junkfood.ceb.internal.audit.Verifier;
import dev.junkfood.ceb.internal.document.ReadLimit;
import dev.junkfood.ceb.internal.erasure.Eraser;
import dev.junkfood.ceb.internal.erasure.ErasureReader;
import dev.junkfood.ceb.internal.ledger.KeyCheck;
import dev.junkfood.ceb.internal.ledger.LedgerEnd;
import dev.junkfood.ceb.internal.ledger.LedgerEndReader;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.RowValidator;
import dev.junkfood.ceb.internal.ledger.Signer;
import dev.junkfood.ceb.internal.message.Messages;
import dev.junkfood.ceb.internal.message.Registry;
import dev.junkfood.ceb.internal.queue.StoredQueue;
import dev.junkfood.ceb.internal.subject.HistoryReader;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.RecordQuery;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads, verifies, exports and erases from the record of who asked for what and what happened. A bus's audit log first sequences
 * whatever has been committed, so it includes every send that has returned. Records come as they are stored, whether or
 * not their classes still exist. A listing stops early once it holds 24 MiB, so go on until one is empty. Thread-safe. Every method that reads the store may throw
 * {@link StoreUnavailableException}.
 */
public final class AuditLog {
    private final Store store;
    private final LedgerEndReader ledgerEnd;
    private final RecordFinder records;
    private final Signer signer;
    private final RowValidator validator;
    private final ErasureReader erasures;
    private final @Nullable Typed typed;

    AuditLog(
            Store store,
            LedgerEndReader ledgerEnd,
            Signer signer,
            Messages messages,
            HistoryReader subjects,
            Eraser eraser) {
        this(store, ledgerEnd, signer, new Typed(messages, subjects, eraser));
    }

    private AuditLog(Store store, LedgerEndReader ledgerEnd, Signer signer, @Nullable Typed typed) {
        this.store = store;
        this.ledgerEnd = ledgerEnd;
        this.records = new RecordFinder(store);
        this.signer = signer;
        this.validator = new RowValidator(store, signer, new KeyCheck(store, signer, () -> {}));
        this.typed = typed;
        this.erasures = new ErasureReader(store, ledgerEnd);
    }

    /**
     * Reads a store with no bus, none of the application's classes, and no right to write. It sees what the
     * application's nodes have sequenced, and cannot give typed events.
     */
    public static AuditLog readOnly(Store store) {
        return new AuditLog(store, LedgerEndReader.readOnly(store), new Signer(null), null);
    }

    /**
     * Verifies a JSON Lines export, with no database. The stream is not closed.
     *
     * @throws IllegalArgumentException if it is not such an export, or is signed and no keys are given
     * @throws IOException if the stream cannot be read
     */
    public static Verification verifyExport(InputStream export, VerifyOptions options) throws IOException {
        return JsonLines.verify(export, options);
    }

    /** Lists finished commands, in the order of the ledger. */
    public Listing<CommandRecord> commands(AuditQuery query) {
        return list(RecordKind.COMMAND, query, CommandRecord::new, CommandRecord::sequence);
    }

    /**
     * Lists events, by position.
     *
     * @throws IllegalArgumentException if the query has a status
     */
    public Listing<EventRecord> events(AuditQuery query) {
        return list(RecordKind.EVENT, query, EventRecord::new, EventRecord::position);
    }

    /** Lists up to {@code limit} events that come after a position, as {@link #events} does. */
    public List<EventRecord> eventsAfter(long position, int limit) {
        return events(AuditQuery.all().after(position).limit(limit)).items();
    }

    /**
     * Lists the commands that are running, queued or dead. They are not in the ledger yet.
     *
     * @throws IllegalArgumentException for any other status
     */
    public List<CommandRecord> unfinishedCommands(CommandStatus status, int skip, int limit) {
        if (status.isFinished()) {
            throw new IllegalArgumentException(
                    "status is \"" + status + "\", which is finished. List those with commands(...).");
        }
        return StoredQueue.list(store, validator, PendingRow.State.valueOf(status.name()), skip, limit);
    }

    /** Finds a command, finished or not, with its events. */
    public Optional<CommandReport> command(String id) {
        ledgerEnd.current();
        return records.find(RecordKind.COMMAND, id).flatMap(found -> records.report(found, validator));
    }

    /** Finds an event. */
    public Optional<EventRecord> event(String id) {
        LedgerEnd end = ledgerEnd.current();
        return records.sequenced(RecordKind.EVENT, id)
                .filter(event -> event.page() <= end.page())
                .map(EventRecord.class::cast);
    }

    /** Finds the command that sent an event. */
    public Optional<CommandReport> commandOf(EventRecord event) {
        return event.commandId().flatMap(this::command);
    }

    /** Returns the position of the last event, or 0. */
    public long lastPosition() {
        return ledgerEnd.current().lastPosition();
    }

    /**
     * Returns a subject's events, typed, as a command on it would see them.
     *
     * @throws IllegalStateException if this log is {@linkplain #readOnly read-only}
     */
    public History history(String subject) {
        return new History(typed().subjects.upTo(subject, lastPosition()), typed().messages, typed().messages::read);
    }

    /**
     * Reads a stored event into its class, through former names and upcasters. A record is
     * {@linkplain Event#unwrap wrapped}.
     *
     * @throws UnknownTypeException if its class is gone
     * @throws IllegalStateException if its data does not fit the class, or this log is {@linkplain #readOnly read-only}
     */
    public BaseEvent read(EventRecord event) {
        return (BaseEvent) typed().messages.read(event);
    }

    /** Returns the last page's number and hash, without checking anything. See {@link Verification#head()}. */
    public String head() {
        return ledgerEnd.current().head().toString();
    }

    /** Verifies the whole log with the default options. */
    public Verification verify() {
        return verify(VerifyOptions.defaults());
    }

    /**
     * Checks every page and every record, and names each one that was changed, removed, added or moved. Writes may go
     * on meanwhile. It reads the whole log, in a small and fixed amount of memory, and about 100 bytes more for each record that has had something erased.
     *
     * @throws IllegalArgumentException if the log is signed and there are no keys to check it with
     */
    public Verification verify(VerifyOptions options) {
        LedgerEnd end = ledgerEnd.current();
        Verifier verifier = new Verifier(options, signer.keys(), end.lastSequence() + end.lastPosition());
        long lastPage = LogWalk.walk(store.ledger(), end, verifier).page();
        verifier.checkForHiddenRecords(store.ledger());
        return verifier.end(lastPage, end.page());
    }

    /**
     * Streams the whole log. The stream is flushed, not closed.
     *
     * @throws IOException if the stream cannot be written
     */
    public void export(ExportFormat format, OutputStream out) throws IOException {
        LedgerEnd end = ledgerEnd.current();
        Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8), 1 << 16);
        try {
            switch (format) {
                case JSONL -> JsonLines.export(store.ledger(), end, text);
                case CSV -> Csv.export(store.ledger(), end, text);
            }
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
        text.flush();
    }

    /**
     * Returns every command and event that holds a {@code @Personal} value of this person's, finished or not, oldest first.
     * Other people's values are left out of them.
     *
     * @throws IllegalArgumentException unless the id has 1 to 256 characters
     * @throws IllegalStateException if the store cannot erase
     */
    public List<MessageRecord> dataOf(String person) {
        return erasures.dataOf(person);
    }

    /**
     * Tells what an erasure would remove now, and changes nothing.
     *
     * @throws IllegalArgumentException if it names a record that is not there or belongs to an erasure, or a time in the future
     * @throws IllegalStateException if the store cannot erase
     */
    public ErasurePreview preview(Erasure erasure) {
        return erasures.preview(erasure);
    }

    /**
     * Erases a person's {@code @Personal} values, and then sends {@link PersonErased}. See {@link #erase(Erasure, String,
     * String, LongConsumer)}.
     */
    public ErasureReport erase(String person, String origin, String reason) {
        return erase(Erasure.ofPerson(person), origin, reason);
    }

    /** As {@link #erase(Erasure, String, String, LongConsumer)}, with no reports of progress. */
    public ErasureReport erase(Erasure erasure, String origin, String reason) {
        return erase(erasure, origin, reason, records -> {});
    }

    /**
     * Records an erasure and carries it out. When it returns, the values are gone from the store, and the log still verifies
     * against every earlier head. It discards the queued and dead commands that hold such a value. It waits for the running ones
     * for the builder's {@code subjectWait}, and then interrupts them. It may be repeated, and writes may go on meanwhile. If it
     * fails after it was recorded, it stays in the queue and a worker finishes it.
     *
     * @param origin who asks
     * @param reason why, in up to 1,024 characters. It stays in the log, so it should not name the person
     * @param progress hears, on this thread, how many records have been erased so far
     * @throws IllegalArgumentException if the origin or the reason is blank or too long, or as {@link #preview} does
     * @throws IllegalStateException if this log is {@linkplain #readOnly read-only}, the store or its user cannot erase, or a
     *     row that is set aside holds one of the values
     */
    public ErasureReport erase(Erasure erasure, String origin, String reason, LongConsumer progress) {
        return eraser().erase(erasure, origin, reason, requireNonNull(progress, "progress"));
    }

    /**
     * Records an erasure for any node's worker to carry out, and returns its id at once. Follow it with {@link #erasure}.
     *
     * @throws IllegalArgumentException if the origin or the reason is blank or too long, or as {@link #preview} does
     * @throws IllegalStateException if this log is {@linkplain #readOnly read-only}, or the store or its user cannot erase
     */
    public String queueErasure(Erasure erasure, String origin, String reason) {
        return eraser().queue(erasure, origin, reason);
    }

    /** Tells how far the erasure with this id has come. */
    public Optional<ErasureReport> erasure(String id) {
        return erasures.report(id);
    }

    private <T> Listing<T> list(
            RecordKind kind, AuditQuery query, Function<Map<String, Object>, T> wrap, ToLongFunction<T> cursor) {
        // Precaution: read only up to a finished page.
        long last = ledgerEnd.current().last(kind);
        RecordQuery stored = query.toRecordQuery(kind, last);
        List<T> items = store.ledger().query(withFormerNames(stored), ReadLimit.LISTING_BYTES).stream()
                .map(wrap)
                .toList();
        return new Listing<>(items, items.isEmpty() ? query.cursor() : cursor.applyAsLong(items.get(items.size() - 1)));
    }

    private RecordQuery withFormerNames(RecordQuery query) {
        if (typed == null) {
            return query;
        }
        Registry<?> registry = query.kind() == RecordKind.COMMAND ? typed.messages.commands() : typed.messages.events();
        Map<String, List<String>> anyOf = new TreeMap<>(query.anyOf());
        anyOf.computeIfPresent("_type", (field, names) -> registry.aliases(names.get(0)));
        return new RecordQuery(query.kind(), anyOf, query.from(), query.until(), query.order());
    }

    private Typed typed() {
        if (typed == null) {
            throw new IllegalStateException(
                    "A read-only audit log knows no classes. Use a bus's audit() for typed events.");
        }
        return typed;
    }

    private Eraser eraser() {
        if (typed == null) {
            throw new IllegalStateException("A read-only audit log cannot erase. Use a bus's audit().");
        }
        return typed.eraser;
    }

    private record Typed(Messages messages, HistoryReader subjects, Eraser eraser) {}
}
