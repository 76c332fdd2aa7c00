package dev.junkfood.ceb.internal.subject;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.ledger.Sequencer;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.SubscriptionRows;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Tells every node that records have changed, so that none goes on using a fold of what was erased. An erasure replaces a
 * token in the store's metadata, and a node that finds another token drops its folds.
 *
 * <p>A fold of personal values is used only after a new look at the token. Any other fold can be hit only by an erasure of
 * whole data, so it is trusted for a short time after the last look, and such an erasure waits for that long.
 */
public final class ErasureNotices {
    private static final String ID = "erasures";
    private static final long TRUSTED = TimeUnit.SECONDS.toNanos(3);

    private final @Nullable SubscriptionRows metadata;
    private final boolean remote;
    private final Sequencer sequencer;
    private final Host host;
    private final Retrier retrier;
    private final SubjectCache cache;
    private String token = "";
    private volatile long lookedAt;

    public ErasureNotices(Store store, Sequencer sequencer, Host host, Retrier retrier, int mostSubjects) {
        this.metadata = store.erasable().flatMap(any -> store.metadata()).orElse(null);
        this.remote = store.isRemote();
        this.sequencer = sequencer;
        this.host = host;
        this.retrier = retrier;
        this.cache = new SubjectCache(mostSubjects);
        this.lookedAt = host.nanoTime();
    }

    /** Call it once the records are replaced. When it returns, no node starts from a fold that is older. */
    public void announce(boolean wholeData) {
        SubscriptionRows rows = requireNonNull(metadata);
        boolean written = false;
        while (!written) {
            written = retrier.retry(attempt -> {
                long revision = Documents.number(rows.find(ID).orElse(Map.of()), "revision");
                Map<String, Object> next = Fields.withId(ID)
                        .put("revision", revision + 1)
                        .put("token", HexFormat.of().toHexDigits(host.uniqueLong()))
                        .build();
                return revision == 0 ? rows.insert(next) : rows.replace(revision, next);
            });
        }
        cache.forgetFolds();
        long until = host.nanoTime() + ((wholeData && remote) ? TRUSTED : 0);
        while (until - host.nanoTime() > 0) {
            host.pause(until - host.nanoTime());
        }
    }

    /** Frees the folds of a node that is idle. A ledger of format 1 has had no erasure. */
    public void poll() {
        if (sequencer.hasNewestFormat() && cache.hasFolds()) {
            look();
        }
    }

    SubjectCache cache() {
        return cache;
    }

    /** Returns whether nothing has been erased since the fold's events were read. */
    boolean isCurrent(SubjectCache.Fold fold) {
        long oldest = host.nanoTime() - TRUSTED;
        if (fold.source().personal() || !remote || (lookedAt - oldest <= 0 && !sequencer.sawFirstFormatAfter(oldest))) {
            retrier.run(this::look);
        }
        return fold.source().generation() == cache.generation();
    }

    private void look() {
        long began = host.nanoTime();
        String stored = metadata == null ? "" : Documents.text(metadata.find(ID).orElse(Map.of()), "token");
        synchronized (this) {
            if (!stored.equals(token)) {
                cache.forgetFolds();
                token = stored;
            }
            lookedAt = began;
        }
    }
}
