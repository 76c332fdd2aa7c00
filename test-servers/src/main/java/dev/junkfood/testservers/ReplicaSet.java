package dev.junkfood.testservers;

import com.mongodb.WriteConcern;
import com.mongodb.client.MongoCollection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.bson.BsonTimestamp;
import org.bson.Document;

/**
 * A replica set of three {@link Mongod}s with the settings that docs/production.md gives, and the faults that it can meet.
 * One thread at a time may use it.
 */
public final class ReplicaSet implements AutoCloseable {
    /** MongoDB's own election timeout. */
    public static final Duration DEFAULT_ELECTION_TIMEOUT = Duration.ofSeconds(10);

    private static final String NAME = "junkfood";
    private static final List<String> OPTIONS = List.of(
            "--replSet", NAME, "--oplogSize", "256", "--setParameter", "oplogFetcherSteadyStateMaxFetcherRestarts=0");

    private final List<Mongod> members = new ArrayList<>();
    private final Set<Mongod> down = new HashSet<>();

    private ReplicaSet() {}

    /** Starts three members that hold data, and waits until one is the primary and two follow it. */
    public static ReplicaSet start(Duration electionTimeout) {
        return start(electionTimeout, false);
    }

    /** Starts two members that hold data and an arbiter. */
    public static ReplicaSet startWithArbiter(Duration electionTimeout) {
        return start(electionTimeout, true);
    }

    private static ReplicaSet start(Duration electionTimeout, boolean arbiter) {
        ReplicaSet set = new ReplicaSet();
        try {
            for (int i = 0; i < 3; i++) {
                set.members.add(Mongod.launch(OPTIONS));
            }
            set.members.forEach(Mongod::awaitListening);
            set.initiate(electionTimeout, arbiter);
            return set;
        } catch (RuntimeException e) {
            set.close();
            throw e;
        }
    }

    /** Returns the connection string, which names every member and has one option. */
    public String uri() {
        return members.stream()
                .map(Mongod::address)
                .collect(Collectors.joining(",", "mongodb://", "/?replicaSet=" + NAME));
    }

    /** Waits until a running member takes writes, and returns it. */
    public Mongod primary() {
        return Conditions.awaitValue(
                "a primary", () -> running("isWritablePrimary").stream().findFirst());
    }

    /** Returns the running members that are secondaries now. */
    public List<Mongod> secondaries() {
        return running("secondary");
    }

    /** Makes the primary hand over to a secondary, as planned maintenance does. */
    public void stepDown() {
        Mongod old = primary();
        Conditions.await("the primary to step down", () -> {
            if (is(old, "isWritablePrimary")) {
                old.admin("{replSetStepDown: 6, secondaryCatchUpPeriodSecs: 5}");
            }
            return true;
        });
        primary();
        Conditions.await("the old primary to stand again", () -> {
            return is(old, "isWritablePrimary") || old.admin("{replSetFreeze: 0}") != null;
        });
        awaitHealthy();
    }

    /** Kills a member, runs an action, and brings the member back. */
    public void whileKilled(Mongod member, Runnable action) {
        down.add(member);
        member.kill();
        action.run();
        member.restart();
        down.remove(member);
        awaitHealthy();
    }

    /** Pauses a member with SIGSTOP, runs an action, and lets the member go on. */
    public void whilePaused(Mongod member, Runnable action) {
        down.add(member);
        member.pause();
        action.run();
        member.resume();
        down.remove(member);
        awaitHealthy();
    }

    /**
     * Cuts replication until the primary holds writes to a database that no other member has, then kills it. Once another
     * member has taken over and the action has run, the old primary comes back and rolls those writes back.
     *
     * @throws IllegalStateException if nobody writes to the database, or nothing was rolled back
     */
    public void rollBack(String database, Runnable afterElection) {
        Mongod old = primary();
        List<Mongod> others = members.stream().filter(member -> member != old).toList();
        int rollbacks = rollbackId(old);
        others.forEach(ReplicaSet::stopReplication);
        Conditions.await("a write to " + database + " that only the primary has", () -> {
            BsonTimestamp last = lastWrite(old, database);
            return others.stream()
                    .allMatch(member -> lastWrite(member, database).compareTo(last) < 0);
        });
        // A journaled write makes those before it outlast the kill, so that there is something to roll back.
        markers(old).withWriteConcern(WriteConcern.W1.withJournal(true)).insertOne(new Document());
        whileKilled(old, () -> {
            others.forEach(member -> member.admin("{configureFailPoint: 'stopReplProducer', mode: 'off'}"));
            primary();
            afterElection.run();
        });
        Conditions.await("the old primary to roll back", () -> rollbackId(old) != rollbacks);
    }

    @Override
    public void close() {
        members.forEach(Mongod::close);
    }

    private void initiate(Duration electionTimeout, boolean arbiter) {
        List<Document> configured = new ArrayList<>();
        for (Mongod member : members) {
            configured.add(new Document("_id", configured.size())
                    .append("host", member.address())
                    .append("arbiterOnly", arbiter && configured.size() == 2));
        }
        Document settings = new Document("electionTimeoutMillis", electionTimeout.toMillis())
                .append("heartbeatIntervalMillis", 500)
                .append("catchUpTimeoutMillis", 2000);
        Document config =
                new Document("_id", NAME).append("members", configured).append("settings", settings);
        Mongod first = members.get(0);
        first.admin(new Document("replSetInitiate", config).toJson());
        // Calling the first election saves waiting out the timeout.
        Conditions.await("the first election", () -> {
            return !running("isWritablePrimary").isEmpty() || first.admin("{replSetStepUp: 1}") != null;
        });
        awaitHealthy();
    }

    /** Waits until every member that holds data has a new write, and has a vote. */
    private void awaitHealthy() {
        Conditions.await("every member to follow the primary", () -> {
            Mongod primary = primary();
            int holders = members.size() - running("arbiterOnly").size();
            if (secondaries().size() != holders - 1) {
                return false;
            }
            markers(primary).withWriteConcern(new WriteConcern(holders)).insertOne(new Document());
            return primary.admin("{replSetGetStatus: 1}").getInteger("votingMembersCount") == members.size();
        });
    }

    private List<Mongod> running(String role) {
        return members.stream()
                .filter(member -> !down.contains(member) && is(member, role))
                .toList();
    }

    private static boolean is(Mongod member, String role) {
        return member.admin("{hello: 1}").getBoolean(role, false);
    }

    private static MongoCollection<Document> markers(Mongod member) {
        return member.client().getDatabase("test_servers").getCollection("markers");
    }

    /** The fail point takes hold between two batches, so this waits until the member has come to it. */
    private static void stopReplication(Mongod member) {
        long entered = member.admin("{configureFailPoint: 'stopReplProducer', mode: 'alwaysOn'}")
                .get("count", Number.class)
                .longValue();
        member.admin("{waitForFailPoint: 'stopReplProducer', timesEntered: " + (entered + 1) + "}");
    }

    private static int rollbackId(Mongod member) {
        return member.admin("{replSetGetRBID: 1}").getInteger("rbid");
    }

    /** Returns the time of a member's last write to a database. */
    private static BsonTimestamp lastWrite(Mongod member, String database) {
        return Optional.ofNullable(member.client()
                        .getDatabase("local")
                        .getCollection("oplog.rs")
                        .find(new Document("ns", new Document("$regex", "^" + database)))
                        .sort(new Document("$natural", -1))
                        .first())
                .map(entry -> entry.get("ts", BsonTimestamp.class))
                .orElse(new BsonTimestamp());
    }
}
