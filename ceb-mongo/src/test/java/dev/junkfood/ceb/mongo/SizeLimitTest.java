package dev.junkfood.ceb.mongo;

import static com.mongodb.client.model.Filters.eq;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.LimitExceededException;
import dev.junkfood.ceb.Limits;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.bson.RawBsonDocument;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The limits keep a row within MongoDB's 16 MiB only if no value is stored in more bytes than it was counted as. */
class SizeLimitTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    private static final int LIMIT = 20_000;

    private final MongoDatabase database = SERVER.emptyStoreDatabase();

    static Stream<Named<IntFunction<FillCommand>>> shapes() {
        return Stream.of(
                Named.of("dots in a key", size -> withKey(".".repeat(size))),
                Named.of("percent signs in a key", size -> withKey("%".repeat(size))),
                Named.of("short decimals", size -> withNumbers(size, BigDecimal.ONE)),
                Named.of(
                        "decimals too long for Decimal128", size -> withNumbers(size, new BigDecimal("1".repeat(35)))));
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void theLargestCommandThatIsAcceptedIsStoredWithinTheLimit(IntFunction<FillCommand> shape) {
        String largest = null;
        try (Bus bus = Shop.builder(database)
                .register(FillCommand.class)
                .limits(Limits.defaults().withCommandBytes(LIMIT))
                .build()) {
            for (int size = LIMIT; largest == null; size = size * 49 / 50) {
                try {
                    largest = bus.sendCommand(shape.apply(size)).id();
                } catch (LimitExceededException tooLarge) {
                    assertThat(size).isPositive();
                }
            }
        }

        RawBsonDocument stored = database.getCollection("commands", RawBsonDocument.class)
                .find(eq(largest))
                .first();
        assertThat(stored.getByteBuffer().remaining()).isBetween(LIMIT / 2, LIMIT);
    }

    @Test
    void aCommandThatEscapingWouldTakePastTheLimitIsRefusedBeforeAnythingIsSaved() {
        try (Bus bus = Shop.builder(database).register(FillCommand.class).build()) {
            assertThatThrownBy(() -> bus.sendCommand(withKey(".".repeat(4_000_000))))
                    .isInstanceOf(LimitExceededException.class);
            assertThat(database.getCollection("pending").countDocuments()).isZero();
        }
    }

    private static FillCommand withKey(String key) {
        FillCommand command = new FillCommand();
        command.notes = Map.of(key, "");
        return command;
    }

    private static FillCommand withNumbers(int count, BigDecimal number) {
        FillCommand command = new FillCommand();
        command.numbers = Collections.nCopies(count, number);
        return command;
    }

    static class FillCommand extends BaseCommand {
        public Map<String, String> notes = Map.of();
        public List<BigDecimal> numbers = List.of();

        @Override
        public void perform(CommandContext context) {}
    }
}
