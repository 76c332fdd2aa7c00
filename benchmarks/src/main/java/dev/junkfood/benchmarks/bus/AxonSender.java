package dev.junkfood.benchmarks.bus;

import com.mongodb.client.MongoDatabase;
import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.benchmarks.widget.WidgetCreateCommand;
import dev.junkfood.benchmarks.widget.WidgetStockCommand;
import dev.junkfood.benchmarks.widget.WidgetStockedEvent;
import jakarta.validation.Validation;
import jakarta.validation.ValidatorFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.axonframework.commandhandling.CommandHandler;
import org.axonframework.commandhandling.gateway.CommandGateway;
import org.axonframework.config.AggregateConfigurer;
import org.axonframework.config.Configuration;
import org.axonframework.config.Configurer;
import org.axonframework.config.DefaultConfigurer;
import org.axonframework.eventhandling.EventBus;
import org.axonframework.eventhandling.EventHandler;
import org.axonframework.eventhandling.GenericEventMessage;
import org.axonframework.eventhandling.TrackingEventProcessorConfiguration;
import org.axonframework.eventsourcing.EventSourcingHandler;
import org.axonframework.extensions.mongo.DefaultMongoTemplate;
import org.axonframework.extensions.mongo.MongoTemplate;
import org.axonframework.extensions.mongo.eventsourcing.eventstore.MongoEventStorageEngine;
import org.axonframework.extensions.mongo.eventsourcing.tokenstore.MongoTokenStore;
import org.axonframework.messaging.MetaData;
import org.axonframework.messaging.correlation.MessageOriginProvider;
import org.axonframework.messaging.correlation.SimpleCorrelationDataProvider;
import org.axonframework.messaging.interceptors.BeanValidationInterceptor;
import org.axonframework.modelling.command.AggregateCreationPolicy;
import org.axonframework.modelling.command.AggregateIdentifier;
import org.axonframework.modelling.command.AggregateLifecycle;
import org.axonframework.modelling.command.CreationPolicy;
import org.axonframework.modelling.command.VersionedAggregateIdentifier;
import org.axonframework.serialization.Serializer;
import org.axonframework.serialization.json.JacksonSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Axon on MongoDB, with Jackson, bean validation and the engine's own indexes. For a subject it has a cached event-sourced
 * aggregate, and a tracking processor with batches of 500. With no subject, the handler only publishes the event.
 */
final class AxonSender implements Sender {
    // Shared by all runs, so that none of them pays for filling these caches.
    private static final ValidatorFactory VALIDATION = Validation.buildDefaultValidatorFactory();
    private static final Serializer JACKSON = JacksonSerializer.defaultSerializer();
    private static final MetaData FROM_USER = MetaData.with("origin", Work.ORIGIN);
    private static final Duration LONGEST_SILENCE = Duration.ofSeconds(10);

    private final Work work;
    private final MongoTemplate template;
    private final Configuration axon;
    private final CommandGateway gateway;
    private final Counter subscriber = new Counter();
    private long missed;

    @SuppressWarnings("CheckReturnValue") // The registrations last as long as the bus.
    AxonSender(MongoDatabase database, Work work) {
        this.work = work;
        template = DefaultMongoTemplate.builder().mongoDatabase(database).build();
        Configurer setup = DefaultConfigurer.defaultConfiguration()
                .configureSerializer(any -> JACKSON)
                .configureEmbeddedEventStore(any -> MongoEventStorageEngine.builder()
                        .mongoTemplate(template)
                        .eventSerializer(JACKSON)
                        .snapshotSerializer(JACKSON)
                        .build());
        axon = (work.hasSubjects() ? withAggregate(setup) : setup).start();
        axon.commandBus().registerDispatchInterceptor(new BeanValidationInterceptor<>(VALIDATION));
        // Axon makes its parts on first use, which is not safe on several threads.
        EventBus events = axon.eventBus();
        gateway = axon.commandGateway();
        axon.commandBus().subscribe(WidgetCreateCommand.class.getName(), message -> {
            WidgetCreateCommand command = (WidgetCreateCommand) message.getPayload();
            events.publish(GenericEventMessage.asEventMessage(command.toEvent()));
            return command.name;
        });
    }

    private Configurer withAggregate(Configurer setup) {
        setup.eventProcessing()
                .registerTokenStore(any -> MongoTokenStore.builder()
                        .mongoTemplate(template)
                        .serializer(JACKSON)
                        .build())
                .registerTrackingEventProcessorConfiguration(
                        any -> TrackingEventProcessorConfiguration.forSingleThreadedProcessing()
                                .andBatchSize(500))
                .registerEventHandler(any -> subscriber);
        return setup.configureCorrelationDataProviders(
                        any -> List.of(new MessageOriginProvider(), new SimpleCorrelationDataProvider("origin")))
                .configureAggregate(AggregateConfigurer.defaultConfiguration(Widget.class)
                        .configureCache(any -> new AxonCache())
                        .configureCommandTargetResolver(any ->
                                command -> new VersionedAggregateIdentifier(target(command.getPayload()), null)));
    }

    private static Object target(Object command) {
        return ((WidgetStockCommand) command).name;
    }

    @Override
    public void send(long number) {
        if (work.hasSubjects()) {
            gateway.sendAndWait(work.onSubject(number), FROM_USER);
        } else {
            gateway.sendAndWait(WidgetCreateCommand.numbered(number));
        }
    }

    @Override
    public void checkValidation() {
        Sender.checkRejected(
                () -> gateway.sendAndWait(work.hasSubjects() ? new WidgetStockCommand() : new WidgetCreateCommand()));
    }

    /** Axon's processor looks back one second, so it never sees an event whose insert took longer, as on a busy machine. */
    @Override
    public boolean hasCaughtUp(long count) {
        if (!work.hasSubjects() || subscriber.received.get() + missed >= count) {
            return true;
        }
        if (System.nanoTime() - subscriber.receivedAt > LONGEST_SILENCE.toNanos()) {
            missed = count - subscriber.received.get();
            return true;
        }
        return false;
    }

    @Override
    public long missedEvents() {
        return missed;
    }

    @Override
    public void checkStored(long count) {
        Check.count("events in Axon's store", count, template.eventCollection().countDocuments());
    }

    @Override
    public void close() {
        axon.shutdown();
    }

    /** The aggregate, which checks its state against its version as our command does. */
    static final class Widget {
        @AggregateIdentifier
        @Nullable
        String name;

        private long stock;

        @CommandHandler
        @CreationPolicy(AggregateCreationPolicy.CREATE_IF_MISSING)
        void handle(WidgetStockCommand command) {
            Long version = AggregateLifecycle.getVersion();
            Check.count("widgets in stock", version == null ? 0 : version + 1, stock);
            AggregateLifecycle.apply(command.toEvent());
        }

        @EventSourcingHandler
        void on(WidgetStockedEvent event) {
            name = event.name;
            stock += event.quantity;
        }
    }

    static final class Counter {
        final AtomicLong received = new AtomicLong();
        volatile long receivedAt = System.nanoTime();

        @EventHandler
        void on(WidgetStockedEvent event) {
            received.addAndGet(event.quantity);
            receivedAt = System.nanoTime();
        }
    }
}
