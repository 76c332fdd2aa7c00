package dev.junkfood.benchmarks.bus;

import com.mongodb.client.MongoDatabase;
import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.benchmarks.widget.WidgetCreateCommand;
import jakarta.validation.Validation;
import jakarta.validation.ValidatorFactory;
import java.util.function.LongSupplier;
import org.axonframework.commandhandling.SimpleCommandBus;
import org.axonframework.commandhandling.gateway.CommandGateway;
import org.axonframework.commandhandling.gateway.DefaultCommandGateway;
import org.axonframework.eventhandling.GenericEventMessage;
import org.axonframework.eventsourcing.eventstore.EmbeddedEventStore;
import org.axonframework.eventsourcing.eventstore.EventStorageEngine;
import org.axonframework.eventsourcing.eventstore.inmemory.InMemoryEventStorageEngine;
import org.axonframework.extensions.mongo.DefaultMongoTemplate;
import org.axonframework.extensions.mongo.MongoTemplate;
import org.axonframework.extensions.mongo.eventsourcing.eventstore.MongoEventStorageEngine;
import org.axonframework.messaging.interceptors.BeanValidationInterceptor;
import org.axonframework.serialization.Serializer;
import org.axonframework.serialization.json.JacksonSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Axon: a gateway, the simple command bus, bean validation, and an event store with Jackson and the engine's own
 * indexes. The handler publishes without loading an aggregate, as our command names no subject.
 */
final class AxonSender implements Sender {
    // Shared by all runs, so that none of them pays for filling these caches.
    private static final ValidatorFactory VALIDATION = Validation.buildDefaultValidatorFactory();
    private static final Serializer JACKSON = JacksonSerializer.defaultSerializer();

    private final EmbeddedEventStore events;
    private final LongSupplier storedEvents;
    private final @Nullable CommandJournal journal;
    private final CommandGateway gateway;

    @SuppressWarnings("CheckReturnValue") // The registrations last as long as the bus.
    private AxonSender(EventStorageEngine engine, LongSupplier storedEvents, @Nullable CommandJournal journal) {
        this.storedEvents = storedEvents;
        this.journal = journal;
        events = EmbeddedEventStore.builder().storageEngine(engine).build();
        SimpleCommandBus commands = SimpleCommandBus.builder().build();
        commands.registerDispatchInterceptor(new BeanValidationInterceptor<>(VALIDATION));
        if (journal != null) {
            commands.registerHandlerInterceptor((work, chain) -> {
                journal.save(work.getMessage());
                work.afterCommit(done -> journal.finish(done.getMessage(), "performed"));
                work.onRollback(done -> journal.finish(done.getMessage(), "failed"));
                return chain.proceed();
            });
        }
        commands.subscribe(WidgetCreateCommand.class.getName(), message -> {
            WidgetCreateCommand command = (WidgetCreateCommand) message.getPayload();
            events.publish(GenericEventMessage.asEventMessage(command.toEvent()));
            return command.name;
        });
        gateway = DefaultCommandGateway.builder().commandBus(commands).build();
    }

    /** Saves the command, its event and its outcome. */
    static Sender sameWork(MongoDatabase database) {
        return onMongo(database, new CommandJournal.OnMongo(database.getCollection("commands")));
    }

    static Sender eventsOnly(MongoDatabase database) {
        return onMongo(database, null);
    }

    static Sender inMemory() {
        InMemoryEventStorageEngine engine = new InMemoryEventStorageEngine();
        return new AxonSender(engine, () -> engine.readEvents(null, false).count(), new CommandJournal.InMemory());
    }

    private static Sender onMongo(MongoDatabase database, @Nullable CommandJournal journal) {
        MongoTemplate template =
                DefaultMongoTemplate.builder().mongoDatabase(database).build();
        EventStorageEngine engine = MongoEventStorageEngine.builder()
                .mongoTemplate(template)
                .eventSerializer(JACKSON)
                .snapshotSerializer(JACKSON)
                .build();
        return new AxonSender(engine, template.eventCollection()::countDocuments, journal);
    }

    @Override
    public void send(WidgetCreateCommand command) {
        gateway.sendAndWait(command);
    }

    @Override
    public void checkStored(long count) {
        Check.count("events in Axon's store", count, storedEvents.getAsLong());
        if (journal != null) {
            Check.count("commands performed by Axon", count, journal.count("performed"));
        }
    }

    @Override
    public void close() {
        events.shutDown();
    }
}
