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
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.bson.BsonDocument;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What only a server with users or a strict API refuses. The test throws the driver's exception in its place. */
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
                .hasSize(2);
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

    private static <T> T refusing(Class<T> type, Object real, int code, Predicate<String> refused) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    if (refused.test(method.getName() + Arrays.toString(arguments))) {
                        throw new MongoCommandException(
                                BsonDocument.parse("{ok: 0, errmsg: 'no', code: " + code + "}"), new ServerAddress());
                    }
                    try {
                        Object result = method.invoke(real, arguments);
                        boolean leadsOn = result instanceof MongoDatabase || result instanceof MongoCollection;
                        return leadsOn ? refusing(method.getReturnType(), result, code, refused) : result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }
}
