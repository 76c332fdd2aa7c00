package dev.junkfood.web.internal.lint;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Tells a {@link LintedResponse} of every write. One that was taken after the request's end has no target. */
final class LintedStream extends ServletOutputStream {
    private final LintedResponse response;
    private final @Nullable ServletOutputStream target;

    LintedStream(LintedResponse response, @Nullable ServletOutputStream target) {
        this.response = response;
        this.target = target;
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (target != null && response.allowsOutput()) {
            response.count(length);
            target.write(bytes, offset, length);
        }
    }

    // The inherited print() refuses anything past ISO-8859-1, whatever charset the response declares.
    @Override
    public void print(@Nullable String text) throws IOException {
        if (target != null && response.allowsOutput()) {
            write(String.valueOf(text).getBytes(response.getCharacterEncoding()));
        }
    }

    @Override
    public void flush() throws IOException {
        if (target != null && response.allowsOutput()) {
            target.flush();
        }
    }

    @Override
    public void close() throws IOException {
        if (target != null && response.allowsOutput()) {
            target.close();
        }
    }

    @Override
    public boolean isReady() {
        return target != null && target.isReady();
    }

    @Override
    public void setWriteListener(WriteListener listener) {
        if (target != null) {
            target.setWriteListener(listener);
        }
    }
}
