package dev.junkfood.ceb.internal.node;

import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Loop;
import dev.junkfood.ceb.internal.host.Loops;
import dev.junkfood.ceb.internal.host.Patience;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.ledger.Page;
import dev.junkfood.ceb.internal.ledger.Records;
import dev.junkfood.ceb.internal.ledger.Screening;
import dev.junkfood.ceb.internal.ledger.Sequencer;
import dev.junkfood.ceb.internal.ledger.Signer;
import dev.junkfood.ceb.internal.pending.Committer;
import dev.junkfood.ceb.internal.pending.Leases;
import dev.junkfood.ceb.internal.pending.Rows;
import dev.junkfood.ceb.internal.pending.Saver;
import dev.junkfood.ceb.internal.pending.Stragglers;
import dev.junkfood.ceb.internal.subject.Subjects;
import dev.junkfood.ceb.internal.subject.Turns;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The parts that the sender, the workers, the subscriptions and the audit log share. */
public final class Node {
    public final Store store;
    public final Host host;
    public final Patience patience;
    public final Loops loops;
    public final StoreClock clock;
    public final Signer signer;
    public final Screening screening;
    public final Records records;
    public final Sequencer sequencer;
    public final Rows rows;
    public final Saver saver;
    public final Committer committer;
    public final Leases leases;
    public final Turns turns;
    public final Subjects subjects;
    private final Loop leaseLoop;

    /** Reaches the store, and refuses a ledger that this node would damage. It starts no thread. */
    public Node(Store store, NodeSettings settings) {
        this.store = store;
        host = settings.host();
        patience = new Patience(host, settings.patience());
        loops = new Loops(host, patience, settings.steppedByHand());
        clock = new StoreClock(store, host);
        signer = new Signer(settings.keys());
        screening = new Screening(store, signer);
        records = new Records(store);
        sequencer = new Sequencer(store, signer, screening, host, patience, loops);
        rows = new Rows(host, clock, signer, settings.lease(), settings.retries());
        Stragglers stragglers = new Stragglers();
        saver = new Saver(store, host, patience, stragglers);
        committer = new Committer(store, host, patience, sequencer, stragglers);
        leases = new Leases(store, screening, rows, clock, settings.lease());
        turns = new Turns(host);
        subjects = new Subjects(store, screening, patience, settings.cachedSubjects());
        leaseLoop = loops.create("leases", leases::step);
        store.ledger().lastPageAbove(0).ifPresent(page -> checkCanFollow(page, settings.keys()));
    }

    public void start() {
        loops.start(leaseLoop);
        loops.start(sequencer.loop());
    }

    /** Sequences this node's last commits if the store answers. If not, they are safe where they are. */
    public void stop() {
        leaseLoop.stop();
        sequencer.loop().stop();
        try {
            if (sequencer.hasOwnBacklog()) {
                sequencer.catchUp();
            }
        } catch (StoreUnavailableException e) {
            LoggerFactory.getLogger(Node.class)
                    .info("The last commits are left for another node to sequence. {}", e.getMessage());
        } finally {
            long deadline = patience.deadline();
            leaseLoop.join(deadline);
            sequencer.loop().join(deadline);
        }
    }

    private static void checkCanFollow(Map<String, Object> page, @Nullable SigningKeys keys) {
        Page.refuseNewerFormat(page);
        if (keys == null && page.containsKey("key_id")) {
            throw new IllegalStateException("The ledger is signed with the key \"" + page.get("key_id")
                    + "\", and this bus has none. Give it the keys with Bus.builder(...).signingKeys(...).");
        }
    }
}
