package dev.junkfood.benchmarks.bus;

import com.mongodb.client.MongoClient;
import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.benchmarks.widget.WidgetCreateCommand;
import java.util.concurrent.atomic.AtomicLong;
import org.jobrunr.configuration.JobRunr;
import org.jobrunr.jobs.lambdas.JobRequest;
import org.jobrunr.jobs.lambdas.JobRequestHandler;
import org.jobrunr.jobs.states.StateName;
import org.jobrunr.scheduling.JobRequestScheduler;
import org.jobrunr.server.BackgroundJobServerConfiguration;
import org.jobrunr.server.JobActivator;
import org.jobrunr.storage.StorageProvider;
import org.jobrunr.storage.nosql.mongo.MongoDBStorageProvider;

/** JobRunr with its shortest poll. A job carries the command's fields, and its handler only counts. */
public final class JobRunrSender implements Sender {
    private static final int SHORTEST_POLL_SECONDS = 5;

    private final Handler handler = new Handler();
    private final StorageProvider storage;
    private final JobRequestScheduler scheduler;

    JobRunrSender(MongoClient client, String database) {
        storage = new MongoDBStorageProvider(client, database);
        scheduler = JobRunr.configure()
                .useJobActivator(new JobActivator() {
                    @Override
                    public <T> T activateJob(Class<T> type) {
                        return type.cast(handler);
                    }
                })
                .useStorageProvider(storage)
                .useBackgroundJobServer(BackgroundJobServerConfiguration.usingStandardBackgroundJobServerConfiguration()
                        .andWorkerCount(Work.WORKERS)
                        .andPollIntervalInSeconds(SHORTEST_POLL_SECONDS))
                .initialize()
                .getJobRequestScheduler();
    }

    @Override
    public void send(long number) {
        WidgetCreateCommand command = WidgetCreateCommand.numbered(number);
        scheduler.enqueue(new Job(command.name, command.color, command.price.toString(), command.quantity));
    }

    @Override
    public boolean hasCaughtUp(long count) {
        return handler.done.get() >= count && storage.countJobs(StateName.SUCCEEDED) >= count;
    }

    @Override
    public void checkStored(long count) {
        Check.count("succeeded jobs", count, storage.countJobs(StateName.SUCCEEDED));
    }

    @Override
    public void close() {
        JobRunr.destroy();
    }

    /** What is queued. */
    public record Job(String name, String color, String price, int quantity) implements JobRequest {
        @Override
        public Class<Handler> getJobRequestHandler() {
            return Handler.class;
        }
    }

    /** What a worker runs. */
    public static final class Handler implements JobRequestHandler<Job> {
        private final AtomicLong done = new AtomicLong();

        @Override
        public void run(Job job) {
            done.incrementAndGet();
        }
    }
}
