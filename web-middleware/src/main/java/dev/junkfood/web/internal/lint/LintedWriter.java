package dev.junkfood.web.internal.lint;

import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.Charset;

/** Tells a {@link LintedResponse} of every write, and of how many bytes the text comes to. */
final class LintedWriter extends Writer {
    private final LintedResponse response;
    private final PrintWriter target;
    /** An encoder that lasts, since a character may be split between two writes. */
    private final Writer counter;

    private LintedWriter(LintedResponse response, PrintWriter target, Charset charset) {
        this.response = response;
        this.target = target;
        this.counter = new OutputStreamWriter(
                new OutputStream() {
                    @Override
                    public void write(int value) {
                        response.count(1);
                    }

                    @Override
                    public void write(byte[] bytes, int offset, int length) {
                        response.count(length);
                    }
                },
                charset);
    }

    static PrintWriter around(LintedResponse response, PrintWriter target, Charset charset) {
        return new PrintWriter(new LintedWriter(response, target, charset)) {
            @Override
            public boolean checkError() {
                return !response.allowsOutput() || target.checkError();
            }
        };
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
        if (response.allowsOutput()) {
            counter.write(text, offset, length);
            counter.flush();
            target.write(text, offset, length);
        }
    }

    @Override
    public void flush() {
        if (response.allowsOutput()) {
            target.flush();
        }
    }

    @Override
    public void close() {
        if (response.allowsOutput()) {
            target.close();
        }
    }
}
