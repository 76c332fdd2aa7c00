package dev.junkfood.ceb.mongo;

import com.mongodb.MongoInterruptedException;
import com.mongodb.MongoTimeoutException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * Puts a time limit on a request that may not fit in a socket's buffer. The driver's timeout does not cover writing to
 * the socket, and that write can be neither interrupted nor closed from outside, so another thread makes the call.
 */
final class LargeRequests {
    /** A request up to this size goes into the empty send buffer of its connection without waiting for the server. */
    private static final int SOCKET_BUFFER_BYTES = 32 << 10;

    /** A thread that stays blocked holds one of the client's connections, so the client's pool bounds their number. */
    private static final ExecutorService THREADS =
            new ThreadPoolExecutor(0, Integer.MAX_VALUE, 1, TimeUnit.SECONDS, new SynchronousQueue<>(), task -> {
                Thread thread = new Thread(null, task, "junkfood-mongo-request", 0, false);
                thread.setDaemon(true);
                return thread;
            });

    private LargeRequests() {}

    /** Makes a request of about this size. As after any timeout, one that is given up may still reach the server. */
    static <T> T within(Duration timeout, long bytes, Supplier<T> request) {
        if (bytes <= SOCKET_BUFFER_BYTES) {
            return request.get();
        }
        Future<T> answer = THREADS.submit(request::get);
        try {
            return answer.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            throw new MongoTimeoutException("A request of " + bytes + " bytes got no answer in time.", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new MongoInterruptedException("Interrupted while waiting for an answer.", e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        } finally {
            answer.cancel(true);
        }
    }
}
