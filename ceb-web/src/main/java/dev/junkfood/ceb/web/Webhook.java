package dev.junkfood.ceb.web;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.EventHandler;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.subscription.RetryLater;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/**
 * Posts each event to one URL, as a CloudEvents 1.0 message signed as Standard Webhooks specifies. Give it to
 * {@link Bus#subscribeToRecords}, which keeps the position, the order and the retries. Only a 2xx answer counts as
 * delivered, redirects are not followed, and {@code Retry-After} is honoured for up to a day. After a 410 this instance
 * sends nothing more. Thread-safe.
 */
public final class Webhook implements EventHandler<EventRecord> {
    private static final Duration LONGEST_WAIT = Duration.ofDays(1);
    private static final int GONE = 410;

    private final URI url;
    private final URI source;
    private final Duration timeout;
    private final WebhookSigner signer;
    private final HttpClient client;
    private volatile boolean gone;

    private Webhook(Builder setup) {
        url = setup.url;
        source = setup.source;
        timeout = setup.timeout;
        signer = setup.signer;
        client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NEVER)
                .connectTimeout(timeout)
                .build();
    }

    /**
     * Starts setting up a webhook. Take the URL from configuration, never from a request: the server will call it.
     *
     * @param secret {@code whsec_} and the Base64 of at least 16 random bytes
     * @param formerSecrets secrets that also sign, while receivers change over
     * @throws IllegalArgumentException if the URL is not an http or https one, or a secret is malformed
     */
    public static Builder builder(String url, String secret, String... formerSecrets) {
        return new Builder(
                checked(url),
                new WebhookSigner(Stream.concat(Stream.of(secret), Stream.of(formerSecrets))
                        .toList()));
    }

    /**
     * Makes one attempt at delivery.
     *
     * @throws IOException if the receiver did not accept the event
     * @throws RetryLater if it also said how long to wait
     */
    @Override
    public void handle(EventRecord event) throws IOException, InterruptedException, GeneralSecurityException {
        if (!gone) {
            HttpResponse.ResponseInfo answer = post(signed(event));
            if (answer.statusCode() / 100 == 2) {
                return;
            } else if (answer.statusCode() != GONE) {
                String fault = this + " answered " + answer.statusCode() + ".";
                Duration wait = answer.headers()
                        .firstValue("Retry-After")
                        .flatMap(Webhook::waitFor)
                        .orElseThrow(() -> new IOException(fault));
                throw new RetryLater(fault, wait.compareTo(LONGEST_WAIT) > 0 ? LONGEST_WAIT : wait);
            }
            gone = true;
        }
        throw new IOException(this
                + " answered 410 Gone, so nothing more is sent. Remove the webhook, or correct its URL and restart.");
    }

    /** Names the host alone, since a URL's path and query often hold a secret. */
    @Override
    public String toString() {
        return "The webhook at " + url.getRawAuthority();
    }

    private HttpRequest signed(EventRecord event) throws GeneralSecurityException {
        String id = CloudEvents.idOf(event);
        long now = Instant.now().getEpochSecond();
        byte[] body = CloudEvents.toJson(event, source);
        return HttpRequest.newBuilder(url)
                .header("Content-Type", CloudEvents.CONTENT_TYPE)
                .header("webhook-id", id)
                .header("webhook-timestamp", Long.toString(now))
                .header("webhook-signature", signer.sign(id, now, body))
                .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                .build();
    }

    /** A request's own timeout ends with the headers, so a receiver could trickle its body for ever. */
    private HttpResponse.ResponseInfo post(HttpRequest request) throws IOException, InterruptedException {
        BoundedReply reply = new BoundedReply();
        Future<?> exchange = client.sendAsync(request, reply);
        try {
            exchange.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
            return reply.head().orElseThrow();
        } catch (TimeoutException e) {
            return reply.head()
                    .orElseThrow(() ->
                            new HttpTimeoutException(this + " did not answer within " + timeout.toMillis() + " ms."));
        } catch (ExecutionException e) {
            return reply.head()
                    .orElseThrow(() -> new IOException(this + " could not be reached: " + e.getCause(), e.getCause()));
        } finally {
            exchange.cancel(true);
        }
    }

    private static Optional<Duration> waitFor(String retryAfter) {
        if (retryAfter.matches("[0-9]+")) {
            return Optional.of(
                    retryAfter.length() > 18 ? LONGEST_WAIT : Duration.ofSeconds(Long.parseLong(retryAfter)));
        }
        try {
            return Optional.of(Duration.between(
                            Instant.now(), DateTimeFormatter.RFC_1123_DATE_TIME.parse(retryAfter, Instant::from)))
                    .filter(wait -> !wait.isNegative());
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    private static URI checked(String text) {
        try {
            URI url = new URI(text.strip());
            if (String.valueOf(url.getScheme()).matches("(?i)https?")
                    && url.getHost() != null
                    && url.getUserInfo() == null
                    && url.getPort() <= 0xFFFF) {
                return url;
            }
        } catch (URISyntaxException e) {
            // Its message would show the URL.
        }
        throw new IllegalArgumentException("The webhook's URL is not an http or https URL with a host and no user name."
                + " Write it like https://example.com/hooks.");
    }

    /** Sets up a {@link Webhook}. Not thread-safe. */
    public static final class Builder {
        private final URI url;
        private final WebhookSigner signer;
        private URI source = URI.create("/junkfood");
        private Duration timeout = Duration.ofSeconds(15);

        private Builder(URI url, WebhookSigner signer) {
            this.url = url;
            this.signer = signer;
        }

        /**
         * Names the application, as each message's {@code source}: {@code /junkfood} by default.
         *
         * @throws IllegalArgumentException if it is empty or is not a URI reference
         */
        public Builder source(String reference) {
            if (reference.isEmpty()) {
                throw new IllegalArgumentException("The source is empty. Name the application, as in \"/shop\".");
            }
            source = URI.create(reference);
            return this;
        }

        /**
         * Sets how long one attempt may take, from connecting to the end of the answer: 15 s by default.
         *
         * @throws IllegalArgumentException unless it is from 1 ms to a day
         */
        public Builder timeout(Duration longest) {
            if (longest.compareTo(Duration.ofMillis(1)) < 0 || longest.compareTo(LONGEST_WAIT) > 0) {
                throw new IllegalArgumentException("The timeout is " + longest + ", but must be from 1 ms to a day.");
            }
            timeout = longest;
            return this;
        }

        /** Makes the webhook. It sends nothing until it is subscribed. */
        public Webhook build() {
            return new Webhook(this);
        }
    }
}
