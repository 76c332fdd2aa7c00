package dev.junkfood.ceb.mongo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mongodb.MongoCommandException;
import com.mongodb.ServerAddress;
import com.mongodb.client.MongoCollection;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import org.bson.BsonDocument;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Servers and drivers that the tests do not have. A stand-in gives the answer or the exception that they would. */
class RefusalsTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    @Test
    void theTimeComesFromHelloOnceIsMasterIsRefused() {
        AtomicInteger refusals = new AtomicInteger();
        MongoStore store = MongoStore.open(refusing(
                MongoDatabase.class,
                SERVER.newDatabase(),
                323,
                call -> call.contains("isMaster") && refusals.incrementAndGet() > 0));

        assertThat(store.now()).isBeforeOrEqualTo(store.now());
        assertThat(refusals).hasValue(1);
        assertThat(SERVER.sent)
                .filteredOn(command -> command.containsKey("hello"))
                .hasSize(3);
    }

    @Test
    void aUserWhoMayNotCreateIndexesIsToldWhatToDoAndThenGetsIn() {
        MongoDatabase database = SERVER.newDatabase();
        MongoDatabase limited = refusing(MongoDatabase.class, database, 13, call -> call.startsWith("createIndexes"));

        assertThatThrownBy(() -> MongoStore.open(limited))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll(database.getName() + ".commands", "once as a user who may");

        MongoStore.open(database);
        assertThat(MongoStore.open(limited).ledger().lastPageAbove(0)).isEmpty();
    }

    @Test
    void aUserWhoMayNotReadIsToldTheRole() {
        MongoDatabase limited =
                refusing(MongoDatabase.class, SERVER.newDatabase(), 13, call -> call.startsWith("listIndexes"));

        assertThatThrownBy(() -> MongoStore.open(limited))
                .isInstanceOf(StoreUnavailableException.class)
                .hasMessageContaining("readWrite");
    }

    @Test
    void aRouterIsRefusedBeforeAnythingIsWritten() {
        MongoDatabase database = SERVER.newDatabase();
        MongoDatabase router = changing(
                MongoDatabase.class,
                database,
                call -> call.contains("isMaster")
                        ? Optional.of(BsonDocument.parse("{ok: 1, ismaster: true, msg: 'isdbgrid'}"))
                        : Optional.empty());

        assertThatThrownBy(() -> MongoStore.open(router))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll(database.getName(), "mongos", "Connect to a replica set");
        assertThat(database.listCollectionNames()).isEmpty();
    }

    @Test
    void aDriverWithNoTimeoutsIsRefused() {
        MongoDatabase old = changing(MongoDatabase.class, SERVER.newDatabase(), call -> {
            if (call.startsWith("withTimeout")) {
                throw new NoSuchMethodError(call);
            }
            return Optional.empty();
        });

        assertThatThrownBy(() -> MongoStore.open(old))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("mongodb-driver-sync 5.2 or later");
    }

    private static <T> T refusing(Class<T> type, Object real, int code, Predicate<String> refused) {
        return changing(type, real, call -> {
            if (refused.test(call)) {
                throw new MongoCommandException(
                        BsonDocument.parse("{ok: 0, errmsg: 'no', code: " + code + "}"), new ServerAddress());
            }
            return Optional.empty();
        });
    }

    /** Passes on each call for which there is no other answer. */
    private static <T> T changing(Class<T> type, Object real, Function<String, Optional<Object>> answers) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    Optional<Object> answer = answers.apply(method.getName() + Arrays.toString(arguments));
                    try {
                        Object result = answer.isPresent() ? answer.get() : method.invoke(real, arguments);
                        boolean leadsOn = result instanceof MongoDatabase || result instanceof MongoCollection;
                        return leadsOn ? changing(method.getReturnType(), result, answers) : result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }
}
