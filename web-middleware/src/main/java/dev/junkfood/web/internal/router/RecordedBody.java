package dev.junkfood.web.internal.router;

import dev.junkfood.web.internal.input.BadInput;
import dev.junkfood.web.internal.input.FormPart;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The part of a request body that routes have read so far, kept for the routes after them. */
public final class RecordedBody {
    private static final byte[] NOTHING = {};

    private final HttpServletRequest request;
    private final int limit;
    private final Function<FormPart, Part> toPart;
    private final Function<BadInput, RuntimeException> toException;
    private @Nullable ServletInputStream source;
    private byte[] kept = NOTHING;
    private int size;
    private boolean recording = true;
    private boolean lost;

    /** The functions turn what is parsed, and what is refused, into the types that routes are promised. */
    public RecordedBody(
            HttpServletRequest request,
            int limit,
            Function<FormPart, Part> toPart,
            Function<BadInput, RuntimeException> toException) {
        this.toPart = toPart;
        this.toException = toException;
        this.request = request;
        this.limit = limit;
    }

    int limit() {
        return limit;
    }

    Part toPart(FormPart part) {
        return toPart.apply(part);
    }

    RuntimeException toException(BadInput refused) {
        return toException.apply(refused);
    }

    public boolean isOpened() {
        return source != null;
    }

    public void stopRecording() {
        recording = false;
    }

    public void checkWhole() {
        if (lost) {
            throw toException(BadInput.tooLarge(
                    "The request body is over the limit of " + limit + " bytes that can be kept for the next route."));
        }
    }

    /** Returns the body from its first byte. */
    ServletInputStream open() throws IOException {
        if (source == null) {
            source = request.getInputStream();
        }
        return new Replay(source);
    }

    private void keep(byte[] bytes, int offset, int length) {
        if (!recording || length > limit - size) {
            recording = false;
            lost = true;
            kept = NOTHING;
            size = 0;
            return;
        }
        if (size + length > kept.length) {
            kept = Arrays.copyOf(kept, (int) Math.min(limit, Math.max(size + length, 2L * kept.length)));
        }
        System.arraycopy(bytes, offset, kept, size, length);
        size += length;
    }

    private final class Replay extends ServletInputStream {
        private final ServletInputStream rest;
        private final byte[] one = new byte[1];
        private int position;

        Replay(ServletInputStream rest) {
            this.rest = rest;
        }

        @Override
        public int read() throws IOException {
            return read(one, 0, 1) < 1 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            Objects.checkFromIndexSize(offset, length, bytes.length);
            if (position < size || length == 0) {
                int count = Math.min(length, size - position);
                System.arraycopy(kept, position, bytes, offset, count);
                position += count;
                return count;
            }
            int count = rest.read(bytes, offset, length);
            if (count > 0) {
                keep(bytes, offset, count);
                position = size;
            }
            return count;
        }

        @Override
        public int available() throws IOException {
            return position < size ? size - position : rest.available();
        }

        @Override
        public boolean isFinished() {
            return position >= size && rest.isFinished();
        }

        @Override
        public boolean isReady() {
            return position < size || rest.isReady();
        }

        @Override
        public void setReadListener(ReadListener listener) {
            Objects.requireNonNull(listener, "listener");
            rest.setReadListener(new ReadListener() {
                @Override
                public void onDataAvailable() throws IOException {
                    listener.onDataAvailable();
                }

                @Override
                public void onAllDataRead() throws IOException {
                    // The container does not know of the bytes that an earlier route took from it.
                    if (position < size) {
                        listener.onDataAvailable();
                    }
                    listener.onAllDataRead();
                }

                @Override
                public void onError(Throwable failure) {
                    listener.onError(failure);
                }
            });
        }
    }
}
