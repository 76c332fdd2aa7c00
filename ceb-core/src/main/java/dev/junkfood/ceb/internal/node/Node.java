package dev.junkfood.ceb.internal.node;

import dev.junkfood.ceb.internal.erasure.Eraser;
import dev.junkfood.ceb.internal.erasure.PartWriter;
import dev.junkfood.ceb.internal.erasure.UnfinishedCommands;
import dev.junkfood.ceb.internal.health.HealthCheck;
import dev.junkfood.ceb.internal.health.PendingFindings;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Loop;
import dev.junkfood.ceb.internal.host.Loops;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.host.WokenCallers;
import dev.junkfood.ceb.internal.ledger.KeyCheck;
import dev.junkfood.ceb.internal.ledger.LedgerEndReader;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.RowValidator;
import dev.junkfood.ceb.internal.ledger.Sequencer;
import dev.junkfood.ceb.internal.ledger.Signer;
import dev.junkfood.ceb.internal.message.ApiErrors;
import dev.junkfood.ceb.internal.message.EventCatalog;
import dev.junkfood.ceb.internal.message.Messages;
import dev.junkfood.ceb.internal.pending.Committer;
import dev.junkfood.ceb.internal.pending.Leases;
import dev.junkfood.ceb.internal.pending.OperatorActions;
import dev.junkfood.ceb.internal.pending.RemainingLocks;
import dev.junkfood.ceb.internal.pending.RowFactory;
import dev.junkfood.ceb.internal.pending.Saver;
import dev.junkfood.ceb.internal.pending.Scheduling;
import dev.junkfood.ceb.internal.pending.UnconfirmedWrites;
import dev.junkfood.ceb.internal.queue.DueRowFinder;
import dev.junkfood.ceb.internal.queue.Performer;
import dev.junkfood.ceb.internal.queue.QueueClaims;
import dev.junkfood.ceb.internal.queue.SetAsideRows;
import dev.junkfood.ceb.internal.queue.StoredQueue;
import dev.junkfood.ceb.internal.queue.Workers;
import dev.junkfood.ceb.internal.send.AttemptRunner;
import dev.junkfood.ceb.internal.send.CommandPerformer;
import dev.junkfood.ceb.internal.send.CommandRecords;
import dev.junkfood.ceb.internal.send.CommandSender;
import dev.junkfood.ceb.internal.send.Enqueuer;
import dev.junkfood.ceb.internal.send.EventSender;
import dev.junkfood.ceb.internal.send.NestedSends;
import dev.junkfood.ceb.internal.send.Observers;
import dev.junkfood.ceb.internal.send.QueuePerformer;
import dev.junkfood.ceb.internal.send.Replays;
import dev.junkfood.ceb.internal.subject.ErasureNotices;
import dev.junkfood.ceb.internal.subject.HistoryReader;
import dev.junkfood.ceb.internal.subject.LatestEvents;
import dev.junkfood.ceb.internal.subject.SubjectLocks;
import dev.junkfood.ceb.internal.subscription.RunnerFactory;
import dev.junkfood.ceb.internal.subscription.StoredSubscriptions;
import dev.junkfood.ceb.internal.subscription.Subscribers;
import dev.junkfood.ceb.queue.CommandQueue;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import dev.junkfood.ceb.subscription.Subscriptions;
import java.time.Duration;
import java.time.Instant;
import org.slf4j.LoggerFactory;

/** Wires the parts of one bus together, and starts and stops them. Only the API's classes hold a node. */
public final class Node {
    private final Retrier retrier;
    private final Loops loops;
    private final Sequencer sequencer;
    private final UnconfirmedWrites unconfirmed;
    private final Loop leaseLoop;
    private final HistoryReader histories;
    private final Workers workers;
    private final CommandSender commands;
    private final EventSender events;
    private final StoredQueue queue;
    private final Subscribers subscribers;
    private final StoredSubscriptions subscriptions;
    private final HealthCheck health;
    private final KeyCheck keys;
    private final Eraser eraser;
    private volatile boolean closing;

    /** Reaches the store, and refuses a ledger that this node would damage. It starts no thread. */
    public Node(
            Store store,
            NodeSettings settings,
            Messages messages,
            CommandPerformer performer,
            Observers observers,
            ApiErrors errors) {
        Host host = settings.host();
        retrier = new Retrier(host, settings.storeWait(), settings.outageWait());
        loops = new Loops(host, retrier, settings.steppedByHand());
        StoreClock clock = new StoreClock(store, host);

        Signer signer = new Signer(settings.keys());
        keys = new KeyCheck(store, signer, loops::stopAll);
        keys.checkAtStart();
        Eraser.prepare(store, messages);
        EventCatalog catalog = new EventCatalog(store, messages.events());
        catalog.publish(clock.now());
        RowValidator validator = new RowValidator(store, signer, keys);
        RecordFinder finder = new RecordFinder(store);

        RowFactory rows = new RowFactory(host, clock, signer, settings.lease(), settings.retries());
        Scheduling scheduling = new Scheduling(store, validator, rows, this::expect);
        sequencer = new Sequencer(store, signer, validator, keys, scheduling, host, retrier, loops);
        unconfirmed = new UnconfirmedWrites(store, validator, rows, host, settings.outageWait());
        WokenCallers woken = new WokenCallers();
        Saver saver = new Saver(store, host, retrier, rows, sequencer, keys, unconfirmed, woken);
        Committer committer = new Committer(store, host, retrier, sequencer, unconfirmed, woken);
        Leases leases = new Leases(store, validator, rows, clock, unconfirmed, host, settings.lease());
        leaseLoop = loops.create("leases", leases::step);

        SubjectLocks locks = new SubjectLocks(host, retrier);
        ErasureNotices notices = new ErasureNotices(store, sequencer, host, retrier, settings.cachedSubjects());
        leases.alsoRenew(notices::poll);
        histories =
                new HistoryReader(store, validator, retrier, new LatestEvents(store, host, retrier, woken), notices);
        AttemptRunner attempts =
                new AttemptRunner(performer, histories, rows, committer, keys, catalog, () -> closing, errors);

        OperatorActions actions = new OperatorActions(messages, saver, rows, committer, retrier);
        subscribers = new Subscribers(new RunnerFactory(
                store, host, clock, retrier, loops, leases, sequencer, catalog, settings.outageWait()));
        subscriptions = new StoredSubscriptions(store.subscriptions(), subscribers, sequencer, clock, actions);

        UnfinishedCommands unfinished = new UnfinishedCommands(
                store, validator, rows, committer, sequencer, retrier, host, settings.subjectWait());
        PartWriter parts = new PartWriter(store, actions, sequencer, retrier, subscriptions::eraseErrorsOf);
        eraser = new Eraser(
                store,
                messages,
                saver,
                rows,
                committer,
                leases,
                sequencer,
                retrier,
                unfinished,
                parts,
                notices,
                () -> closing,
                this::expect);
        Performer queued =
                eraser.besides(new QueuePerformer(messages.commands(), attempts, settings.cipher(), observers));
        PendingRows.Performable performable = new PendingRows.Performable(
                eraser.withErasures(messages.commands().schemaVersions()),
                settings.cipher().fingerprints());
        DueRowFinder due = new DueRowFinder(store, validator, clock, performable);
        QueueClaims claims = new QueueClaims(store, locks, rows, committer, leases, retrier, queued);
        workers = new Workers(host, clock, loops, due, claims, settings.workers());

        CommandRecords records = new CommandRecords(messages, settings.limits(), errors);
        Replays replays = new Replays(finder, validator, retrier, leases, messages, errors, settings.subjectWait());
        Enqueuer enqueuer =
                new Enqueuer(records, settings.limits(), settings.cipher(), clock, retrier, saver, workers, replays);
        NestedSends nested = new NestedSends(store, sequencer, retrier);
        RemainingLocks remainingLocks = new RemainingLocks(finder, rows, committer, leases, retrier, host);
        commands = new CommandSender(
                records,
                nested,
                enqueuer,
                locks,
                saver,
                remainingLocks,
                leases,
                attempts,
                replays,
                settings.subjectWait());
        events = new EventSender(messages, settings.limits(), saver, rows, committer, replays);

        SetAsideRows setAside = new SetAsideRows(store, validator, rows, committer, actions);
        queue = new StoredQueue(
                store,
                validator,
                rows,
                committer,
                clock,
                retrier,
                leases,
                sequencer,
                setAside,
                performable,
                workers,
                actions);

        Duration hungAfter = settings.lease().plus(settings.outageWait());
        PendingFindings stuck = new PendingFindings(
                store.pending(), validator, queue, performable, leases, clock, hungAfter, settings.steppedByHand());
        health = new HealthCheck(store, keys, sequencer, stuck, subscriptions, clock, settings.lease());
    }

    public Subscriptions subscriptions() {
        return subscriptions;
    }

    public Eraser eraser() {
        return eraser;
    }

    public HealthCheck health() {
        return health;
    }

    public Duration outageAge() {
        return retrier.outageAge();
    }

    public CommandSender commands() {
        return commands;
    }

    public EventSender events() {
        return events;
    }

    public CommandQueue queue() {
        return queue;
    }

    public Workers workers() {
        return workers;
    }

    public Subscribers subscribers() {
        return subscribers;
    }

    public HistoryReader histories() {
        return histories;
    }

    public LedgerEndReader ledgerEnd() {
        return sequencer;
    }

    /**
     * Does all background work that is due, on this thread.
     *
     * @throws IllegalStateException if the node has threads of its own
     */
    public void step() {
        if (!loops.areSteppedByHand()) {
            throw new IllegalStateException(
                    "This bus steps itself. Build it with steppedByHand() to step it in a test.");
        }
        loops.stepUntilIdle();
    }

    public void start() {
        loops.start(leaseLoop);
        loops.start(sequencer.loop());
        workers.start();
    }

    /** Lets running work go on until the deadline, and stops. {@code stopSends} refuses new sends and awaits the others. */
    public void stop(long deadline, Runnable stopSends) {
        try {
            closing = true;
            // Handlers may send commands, so they stop while the bus still takes them.
            workers.stopTaking();
            subscribers.stopAll(deadline);
            stopSends.run();
            workers.join(deadline);
        } finally {
            stopSequencing();
        }
    }

    /** The workers are made after the parts that tell them of queued commands. */
    private void expect(Instant due) {
        workers.expect(due);
    }

    /** Sequences this node's last commits if the store answers. If not, they are safe where they are. */
    private void stopSequencing() {
        leaseLoop.stop();
        sequencer.loop().stop();
        try {
            if ((unconfirmed.settleAll() || sequencer.hasOwnBacklog())
                    && keys.stopReason().isEmpty()) {
                sequencer.catchUp();
            }
        } catch (StoreUnavailableException e) {
            LoggerFactory.getLogger(Node.class)
                    .info("The last commits are left for another node to sequence. {}", e.getMessage());
        } catch (IllegalStateException e) {
            // A node that finds its key wrong only now has logged why it leaves the commits alone.
            if (keys.stopReason().isEmpty()) {
                throw e;
            }
        } finally {
            long deadline = retrier.deadline();
            leaseLoop.join(deadline);
            sequencer.loop().join(deadline);
        }
    }
}
