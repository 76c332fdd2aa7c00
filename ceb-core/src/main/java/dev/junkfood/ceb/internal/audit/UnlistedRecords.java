package dev.junkfood.ceb.internal.audit;

import dev.junkfood.ceb.internal.document.JsonWriter;
import dev.junkfood.ceb.internal.ledger.Page;
import dev.junkfood.ceb.store.Ledger;
import dev.junkfood.ceb.store.RecordKind;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Finds the stored records that no page lists, in a fixed amount of memory. It counts listed ids into buckets and counts
 * stored ids out again; only the ids in a bucket that comes up short are looked up in their pages.
 */
final class UnlistedRecords {
    private static final int BUCKETS = 1 << 18;
    private static final int PAGES_KEPT = 16;

    private final Ledger ledger;
    private final long lastPage;
    private final Map<RecordKind, Tally> tallies = new EnumMap<>(RecordKind.class);

    UnlistedRecords(Ledger ledger, long lastPage) {
        this.ledger = ledger;
        this.lastPage = lastPage;
    }

    void listed(RecordKind kind, Map<String, Object> record, long page) {
        Tally tally = tally(kind);
        if (Objects.equals(record.get("page"), page)) {
            tally.balance[tally.bucket(record)]++;
        } else {
            tally.misplaced.add(record.get("_id"));
        }
    }

    void report(LogReader reader) {
        for (RecordKind kind : List.of(RecordKind.COMMAND, RecordKind.EVENT)) {
            tally(kind).report(reader);
        }
        ledger.forEachKey(RecordKind.PAGE, key -> {
            if (!(key.get("_id") instanceof Long number && number > 0)) {
                reader.unlisted(RecordKind.PAGE, name(key));
            }
        });
    }

    private Tally tally(RecordKind kind) {
        return tallies.computeIfAbsent(kind, Tally::new);
    }

    private static String name(Map<String, Object> key) {
        return key.get("_id") instanceof String id ? id : JsonWriter.json(key.get("_id"));
    }

    private final class Tally {
        final RecordKind kind;
        final int[] balance = new int[(int) Math.min(BUCKETS, 64 * Math.min(lastPage, BUCKETS) + 1)];
        final Set<Object> misplaced = new HashSet<>();
        private final Map<Long, Set<String>> pages = new LinkedHashMap<>(16, 0.75f, true);

        Tally(RecordKind kind) {
            this.kind = kind;
        }

        int bucket(Map<String, Object> key) {
            return Math.floorMod(Objects.hashCode(key.get("_id")), balance.length);
        }

        void report(LogReader reader) {
            ledger.forEachKey(kind, key -> {
                if (isCounted(key)) {
                    balance[bucket(key)]--;
                } else {
                    // It may have been sequenced since the walk began, so read its page before calling it added.
                    check(key, reader);
                }
            });
            if (Arrays.stream(balance).anyMatch(count -> count < 0)) {
                ledger.forEachKey(kind, key -> {
                    if (isCounted(key) && balance[bucket(key)] < 0) {
                        check(key, reader);
                    }
                });
            }
        }

        private boolean isCounted(Map<String, Object> key) {
            return key.get("page") instanceof Long page && page <= lastPage && !misplaced.contains(key.get("_id"));
        }

        private void check(Map<String, Object> key, LogReader reader) {
            boolean listed =
                    key.get("page") instanceof Long page && key.get("_id") instanceof String id && lists(page, id);
            if (!listed && !misplaced.contains(key.get("_id"))) {
                reader.unlisted(kind, name(key));
            }
        }

        private Set<String> idsOn(Map<String, Object> page, long number) {
            if (number > lastPage) {
                // A newer node may have raised the format since the walk began.
                Page.refuseNewerFormat(page);
            }
            return LogWalk.ids(page, kind);
        }

        private boolean lists(long number, String id) {
            Set<String> ids = pages.computeIfAbsent(
                    number,
                    wanted -> ledger.pagesFrom(wanted, 1).stream()
                            .filter(page -> wanted.equals(page.get("_id")))
                            .findFirst()
                            .map(page -> idsOn(page, wanted))
                            .orElse(Set.of()));
            if (pages.size() > PAGES_KEPT) {
                pages.remove(pages.keySet().iterator().next());
            }
            return ids.contains(id);
        }
    }
}
