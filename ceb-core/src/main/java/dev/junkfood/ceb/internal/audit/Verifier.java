package dev.junkfood.ceb.internal.audit;

import dev.junkfood.ceb.audit.Problem;
import dev.junkfood.ceb.audit.Problem.Change;
import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.audit.Verification;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.internal.document.Head;
import dev.junkfood.ceb.internal.ledger.LedgerEnd;
import dev.junkfood.ceb.internal.ledger.Page;
import dev.junkfood.ceb.internal.ledger.Signer;
import dev.junkfood.ceb.store.Ledger;
import dev.junkfood.ceb.store.RecordKind;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a log as it streams by, holding one page at a time. docs/audit.md lists the checks. */
public final class Verifier implements LogReader {
    private static final int MOST_PROBLEMS = 10_000;

    private final VerifyOptions options;
    private final Signer signer;
    private final long total;
    private final long unsignedThrough;
    private final List<Head> earlierHeads;
    private final List<Problem> problems = new ArrayList<>();
    private final Map<RecordKind, Map<String, Page.Listed>> awaited = new EnumMap<>(RecordKind.class);
    private final Map<RecordKind, Long> lastPlace = new EnumMap<>(RecordKind.class);
    private final ErasureCheck erasures = new ErasureCheck();
    private Head head = Head.EMPTY;
    private @Nullable LedgerEnd validEnd = LedgerEnd.EMPTY;
    private long problemCount;
    private long records;
    private @Nullable Object lackingKey;

    public Verifier(VerifyOptions options, @Nullable SigningKeys ownKeys, long total) {
        SigningKeys keys = options.keys().orElse(ownKeys);
        Optional<Head> adopted =
                Optional.ofNullable(keys).flatMap(SigningKeys::adoptedAt).map(Head::parse);
        this.options = options;
        this.signer = new Signer(keys);
        this.total = total;
        this.unsignedThrough =
                keys == null ? Long.MAX_VALUE : adopted.map(Head::page).orElse(0L);
        this.earlierHeads = Stream.concat(options.earlierHead().map(Head::parse).stream(), adopted.stream())
                .toList();
        checkEarlierHeads();
    }

    @Override
    public void page(Map<String, Object> document) {
        endPage();
        long number = Page.number(document);
        Page page = Page.of(document).orElse(null);
        if (number <= head.page()) {
            pageProblem(number, Change.MOVED, "comes after page " + head.page());
        } else {
            reportGapBefore(number);
        }
        boolean valid = hasRightHash(number, document);
        if (valid && page == null) {
            Page.refuseNewerFormat(document);
            pageProblem(number, Change.CHANGED, "lacks a field that every page has");
        } else if (valid && page != null && validEnd != null && number == head.page() + 1) {
            checkLink(validEnd, page);
        }
        validEnd = valid && page != null ? page.end() : null;
        head = new Head(number, String.valueOf(document.get("hash")));
        checkEarlierHeads();
        if (page != null) {
            Page.COPY_ORDER.forEach(kind -> awaited.put(kind, page.listed(kind)));
            records += page.size();
        }
    }

    @Override
    public void record(RecordKind kind, Map<String, Object> record) {
        String id = String.valueOf(record.get("_id"));
        Map<String, Page.Listed> listed = awaited.get(kind);
        Page.Listed entry = listed == null ? null : listed.remove(id);
        if (entry == null) {
            problem(kind, id, Change.ADDED, "is not listed on page " + head.page());
            return;
        }
        String field = Page.placeField(kind);
        String change =
                erasures.check(kind, record, entry.digest(), head.page()).orElse(null);
        if (!Objects.equals(record.get(field), entry.place()) || !Objects.equals(record.get("page"), head.page())) {
            problem(kind, id, Change.MOVED, "belongs at " + field + " " + entry.place() + " on page " + head.page());
        } else if (change != null) {
            problem(kind, id, Change.CHANGED, change);
        } else if (entry.place() < lastPlace.getOrDefault(kind, 0L)
                || (kind == RecordKind.COMMAND && lastPlace.containsKey(RecordKind.EVENT))) {
            problem(kind, id, Change.MOVED, "comes after a record that page " + head.page() + " lists later");
        }
        lastPlace.put(kind, entry.place());
        if (kind == RecordKind.COMMAND) {
            erasures.follow(record, head.page(), this::changed);
        }
    }

    @Override
    public void unlisted(RecordKind kind, String id) {
        endPage();
        problem(kind, id, Change.ADDED, "is not listed in the ledger");
    }

    /** A record that queries miss is as good as moved, even if it matches its digest. */
    public void checkForHiddenRecords(Ledger ledger) {
        for (RecordKind kind : List.of(RecordKind.COMMAND, RecordKind.EVENT)) {
            ledger.forEachHidden(
                    kind, (id, why) -> problem(kind, id, Change.MOVED, "is hidden from queries, because " + why));
        }
    }

    /**
     * Ends the check of a log that should reach this page.
     *
     * @param beganAt the last page when the reading began. A later erasure may have changed a record after it was read.
     */
    public Verification end(long lastPage, long beganAt) {
        refuseIfSigned();
        endPage();
        erasures.end(beganAt, this::changed);
        reportGapBefore(lastPage + 1);
        for (Head earlier : earlierHeads) {
            if (earlier.page() > Math.max(head.page(), lastPage)) {
                pageProblem(
                        earlier.page(),
                        Change.REMOVED,
                        "is the earlier head, but the log ends at page " + head.page() + ": it was cut off");
            }
        }
        return new Verification(
                records, head.toString(), List.copyOf(problems), problemCount, erasures.records(), erasures.values());
    }

    Head head() {
        return head;
    }

    void problem(RecordKind kind, String id, Change change, String finding) {
        if (++problemCount <= MOST_PROBLEMS) {
            String noun = kind.name().toLowerCase(Locale.ROOT);
            String verb = change.name().toLowerCase(Locale.ROOT);
            problems.add(
                    new Problem(kind, id, change, "The " + noun + " " + id + " was " + verb + ": it " + finding + "."));
        }
    }

    private void changed(ErasureCheck.Finding finding) {
        problem(finding.kind(), finding.id(), Change.CHANGED, finding.clause());
    }

    private boolean hasRightHash(long number, Map<String, Object> page) {
        Optional<String> hash = signer.hash(page);
        Object lacking = signer.keys() == null ? page.get("key_id") : null;
        if (lacking != null) {
            refuseIfSigned();
        }
        lackingKey = lacking;
        if (hash.isEmpty()) {
            pageProblem(number, Change.CHANGED, "names the key \"" + page.get("key_id") + "\", which was not given");
        } else if (!hash.get().equals(page.get("hash"))) {
            pageProblem(
                    number,
                    Change.CHANGED,
                    page.containsKey("key_id")
                            ? "does not match its signature, or the key is wrong"
                            : "does not match its hash");
        } else if (!page.containsKey("key_id") && number > unsignedThrough) {
            pageProblem(
                    number,
                    Change.CHANGED,
                    "is not signed. If the log began without a key, name the head at which the key was adopted");
        } else {
            return true;
        }
        return false;
    }

    /**
     * A signed log stays signed to its end, and calling it changed for want of its key would be a false alarm. One signed
     * page among unsigned ones is an edit.
     */
    private void refuseIfSigned() {
        if (lackingKey != null) {
            throw new IllegalArgumentException(
                    "The log is signed with the key \"" + lackingKey + "\". Give that key to verify it.");
        }
    }

    private void checkLink(LedgerEnd before, Page page) {
        if (!page.previous().equals(before.head().hash())) {
            pageProblem(
                    Math.max(1, before.page()),
                    Change.CHANGED,
                    "does not chain to page " + page.end().page() + ", so one of the two was rewritten");
        } else if (page.end().lastSequence()
                        != before.lastSequence() + page.commands().size()
                || page.end().lastPosition()
                        != before.lastPosition() + page.events().size()) {
            pageProblem(page.end().page(), Change.CHANGED, "does not go on from the last sequence and position");
        }
    }

    private void checkEarlierHeads() {
        for (Head earlier : earlierHeads) {
            if (earlier.page() == head.page() && !earlier.equals(head)) {
                pageProblem(head.page(), Change.CHANGED, "differs from the earlier head, so the log was rebuilt");
            }
        }
    }

    private void reportGapBefore(long number) {
        long first = head.page() + 1;
        if (first < number) {
            pageProblem(
                    first,
                    Change.REMOVED,
                    first == number - 1 ? "is missing" : "is missing, and so are all up to page " + (number - 1));
        }
    }

    private void endPage() {
        awaited.forEach((kind, listed) -> listed.keySet()
                .forEach(id ->
                        problem(kind, id, Change.REMOVED, "is listed on page " + head.page() + " but is not there")));
        if (!awaited.isEmpty()) {
            options.progress().checked(records, total);
        }
        awaited.clear();
        lastPlace.clear();
    }

    private void pageProblem(long number, Change change, String finding) {
        problem(RecordKind.PAGE, Long.toString(number), change, finding);
    }
}
