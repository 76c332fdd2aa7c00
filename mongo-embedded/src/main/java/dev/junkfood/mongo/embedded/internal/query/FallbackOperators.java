package dev.junkfood.mongo.embedded.internal.query;

import de.bwaldvogel.mongo.MongoDatabase;
import de.bwaldvogel.mongo.backend.AbstractMongoCollection;
import de.bwaldvogel.mongo.backend.CollectionOptions;
import de.bwaldvogel.mongo.backend.CursorRegistry;
import de.bwaldvogel.mongo.backend.DefaultQueryMatcher;
import de.bwaldvogel.mongo.backend.DocumentWithPosition;
import de.bwaldvogel.mongo.backend.QueryResult;
import de.bwaldvogel.mongo.backend.aggregation.Aggregation;
import de.bwaldvogel.mongo.bson.Document;
import de.bwaldvogel.mongo.exception.MongoServerError;
import de.bwaldvogel.mongo.exception.MongoServerException;
import de.bwaldvogel.mongo.oplog.NoopOplog;
import de.bwaldvogel.mongo.wire.bson.BsonDecoder;
import de.bwaldvogel.mongo.wire.bson.BsonEncoder;
import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.CommandError;
import dev.junkfood.mongo.embedded.internal.bson.CommandError.Code;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The long tail of the query, update, projection and aggregation languages, which mongo-java-server evaluates on a
 * decoded copy of each document.
 */
public final class FallbackOperators {
    // What asks for another collection, as $lookup and $out do, gets a clear refusal.
    private static final MongoDatabase NO_DATABASE = (MongoDatabase) Proxy.newProxyInstance(
            MongoDatabase.class.getClassLoader(), new Class<?>[] {MongoDatabase.class}, (proxy, method, arguments) -> {
                throw CommandError.unsupported("stages that use another collection");
            });

    private FallbackOperators() {}

    static Predicate<Bson> matcher(Bson filter) {
        Document query = decode(filter);
        DefaultQueryMatcher matcher = new DefaultQueryMatcher();
        Predicate<Bson> matches = document -> translated(() -> matcher.matches(decode(document), query));
        if (filter.first().holdsOperators() && !filter.get("$expr").exists()) {
            // An unknown operator is an error even when there is no document to try it on.
            boolean unused = matches.test(Bson.EMPTY);
        }
        return matches;
    }

    /** {@code filter} places the positional operator, and {@code statement} holds any array filters. */
    public static Bson update(Bson document, Bson update, Bson filter, Bson statement) {
        return translated(() -> {
            Document changed = decode(document);
            Document command = new Document("query", decode(filter)).append("update", decode(update));
            command.putIfNotNull("arrayFilters", decode(statement).get("arrayFilters"));
            if (new OneDocument(changed).findAndModify(command).get("value") == null) {
                throw CommandError.unsupported("this filter together with a positional update");
            }
            // The library gives a document with no id a null one.
            if (!document.get("_id").exists()) {
                changed.remove("_id", null);
            }
            return encode(changed);
        });
    }

    static Bson project(Bson document, Bson fields) {
        return translated(() -> encode(new OneDocument(decode(document))
                .matchDocuments(new Document(), new Document(), 0, 0, 0, decode(fields))
                .iterator()
                .next()));
    }

    public static List<Bson> aggregate(List<Bson> stages, Stream<Bson> documents) {
        return translated(() -> Aggregation.fromPipeline(
                        stages.stream().map(FallbackOperators::decode).toList(),
                        name -> NO_DATABASE,
                        NO_DATABASE,
                        null,
                        NoopOplog.get())
                .runStages(documents.map(FallbackOperators::decode))
                .stream()
                .map(FallbackOperators::encode)
                .toList());
    }

    private static <T> T translated(Supplier<T> work) {
        try {
            return work.get();
        } catch (MongoServerError error) {
            throw new CommandError(
                    error.getCode(), String.valueOf(error.getCodeName()), error.getMessageWithoutErrorCode());
        } catch (MongoServerException
                | IllegalArgumentException
                | ClassCastException
                | UnsupportedOperationException error) {
            throw Code.BadValue.error(String.valueOf(error.getMessage()));
        }
    }

    private static Document decode(Bson document) {
        return BsonDecoder.decodeBson(Unpooled.wrappedBuffer(document.bytes, document.at, document.size()));
    }

    private static Bson encode(Document document) {
        ByteBuf buffer = Unpooled.buffer();
        BsonEncoder.encodeDocument(document, buffer);
        return Bson.document(ByteBufUtil.getBytes(buffer), 0);
    }

    /** The library offers its update operators and projections only through a collection. */
    private static final class OneDocument extends AbstractMongoCollection<Integer> {
        private final Document only;

        OneDocument(Document only) {
            super(NO_DATABASE, "document", CollectionOptions.withDefaults(), new CursorRegistry());
            this.only = only;
        }

        @Override
        protected QueryResult matchDocuments(
                Document query, Document order, int skip, int limit, int batch, Document fields) {
            return matchDocumentsFromStream(Stream.of(only), query, order, skip, limit, batch, fields);
        }

        @Override
        protected Stream<DocumentWithPosition<Integer>> streamAllDocumentsWithPosition() {
            return Stream.of(new DocumentWithPosition<>(only, 0));
        }

        @Override
        protected Integer findDocumentPosition(Document document) {
            return 0;
        }

        @Override
        protected Document getDocument(Integer position) {
            return only;
        }

        @Override
        public int count() {
            return 1;
        }

        @Override
        protected boolean tracksDataSize() {
            return false;
        }

        @Override
        protected int getDataSize() {
            return 0;
        }

        @Override
        protected void updateDataSize(int change) {}

        @Override
        protected void handleUpdate(Integer position, Document before, Document after) {}

        @Override
        protected Integer addDocumentInternal(Document document) {
            throw new UnsupportedOperationException("holds one document");
        }

        @Override
        protected void removeDocument(Integer position) {
            throw new UnsupportedOperationException("holds one document");
        }
    }
}
