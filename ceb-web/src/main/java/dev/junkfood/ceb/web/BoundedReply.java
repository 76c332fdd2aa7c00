package dev.junkfood.ceb.web;

import static java.util.Objects.requireNonNull;

import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Keeps a response's status and headers. It discards a short body, to keep the connection, and cuts off a long one. */
final class BoundedReply implements HttpResponse.BodyHandler<Boolean>, HttpResponse.BodySubscriber<Boolean> {
    private static final int MOST_BYTES = 64 * 1024;

    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private volatile HttpResponse.@Nullable ResponseInfo head;
    private volatile Flow.@Nullable Subscription body;
    private long bytes;

    /** Returns the status and headers if they have come, whatever became of the body. */
    Optional<HttpResponse.ResponseInfo> head() {
        return Optional.ofNullable(head);
    }

    @Override
    public HttpResponse.BodySubscriber<Boolean> apply(HttpResponse.ResponseInfo info) {
        head = info;
        return this;
    }

    @Override
    public void onSubscribe(Flow.Subscription subscription) {
        body = subscription;
        subscription.request(Long.MAX_VALUE);
    }

    @Override
    public void onNext(List<ByteBuffer> buffers) {
        bytes += buffers.stream().mapToLong(ByteBuffer::remaining).sum();
        if (bytes > MOST_BYTES && ended.complete(false)) {
            requireNonNull(body).cancel();
        }
    }

    @Override
    public void onError(Throwable failure) {
        ended.complete(false);
    }

    @Override
    public void onComplete() {
        ended.complete(true);
    }

    @Override
    public CompletionStage<Boolean> getBody() {
        return ended;
    }
}
