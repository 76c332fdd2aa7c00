package dev.junkfood.web.internal.lint;

import dev.junkfood.web.internal.input.BadInput;
import dev.junkfood.web.internal.router.Cascade;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks each change to a response. It hands every one on, except after the request has ended. */
final class LintedResponse extends HttpServletResponseWrapper {
    private static final String CONTENT_LENGTH = "Content-Length";
    private static final Pattern TOKEN = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cntrl}&&[^\\t]]");

    private final LintedCall call;
    private final HttpServletRequest request;
    private final AtomicLong written = new AtomicLong();
    private volatile long declaredLength = -1;
    /** Whether {@code sendError}, {@code sendRedirect} or a pass has made the body irrelevant. */
    private volatile boolean bodyReplaced;

    private volatile boolean passedLate;

    LintedResponse(LintedCall call, HttpServletRequest request, HttpServletResponse response) {
        super(response);
        this.call = call;
        this.request = request;
    }

    void count(int bytes) {
        long total = written.addAndGet(bytes);
        // Jetty throws for the write that is too much, so the call would not get as far as checkBody.
        if (declaredLength >= 0 && total > declaredLength) {
            reportLength();
        }
    }

    boolean allowsOutput() {
        return call.allows("The response was written to");
    }

    void checkBody() {
        if (bodyReplaced || isIncluded() || request.getMethod().equals("HEAD")) {
            return;
        }
        int status = getStatus();
        if (status == SC_NO_CONTENT || status == SC_RESET_CONTENT || status == SC_NOT_MODIFIED) {
            if (written.get() > 0) {
                call.report("A response with status " + status + " has a body. Write none, or use 200.");
            }
        } else if (declaredLength >= 0 && declaredLength != written.get()) {
            reportLength();
        }
    }

    private void reportLength() {
        call.report("Content-Length is " + declaredLength + ", but " + written + " bytes were written."
                + " Count bytes and not characters, or leave the header out.");
        declaredLength = -1;
    }

    private boolean isIncluded() {
        return request.getDispatcherType() == DispatcherType.INCLUDE;
    }

    private boolean allowsHeader(String name, @Nullable String value) {
        String header = "The header " + BadInput.quote(name);
        if (Cascade.HEADER.equalsIgnoreCase(name) && Cascade.PASS.equalsIgnoreCase(value)) {
            return allowsPass();
        }
        if (!allowsChange(header)) {
            return false;
        }
        if (!TOKEN.matcher(name).matches()) {
            call.reportCall(header + " has a name that HTTP does not allow. Use letters, digits and hyphens.");
        } else if (value != null && CONTROL.matcher(value).find()) {
            call.reportCall(header + " has a line break or control character in its value. Encode or remove it.");
        } else if (name.equalsIgnoreCase(CONTENT_LENGTH) && !isIncluded()) {
            declaredLength = value != null && value.matches("\\d{1,18}") ? Long.parseLong(value) : -1;
        }
        return true;
    }

    private boolean allowsPass() {
        if (!call.allows("The request was passed on")) {
            return false;
        }
        // A router holds back sendError and sendRedirect, so a pass may follow them.
        if (call.isAsync() || (!bodyReplaced && (isCommitted() || written.get() > getBufferSize()))) {
            passedLate = true;
            call.reportCall("The request was passed on after the response was flushed, filled its buffer or went async,"
                    + " so no other route can answer. Pass before that.");
        }
        bodyReplaced = true;
        return true;
    }

    private boolean allowsChange(String what) {
        if (!call.allows(what + " was set")) {
            return false;
        }
        if (isCommitted() && !passedLate && !bodyReplaced && !isIncluded()) {
            call.reportCall(what + " was set after the response was committed, and is lost. Set it before the body.");
        }
        return true;
    }

    private boolean allowsEnding() {
        bodyReplaced = true;
        return call.allows("An error or a redirect was sent");
    }

    @Override
    public void setStatus(int status) {
        if (status < 100 || status > 599) {
            call.reportCall(status + " is not an HTTP status. Use one from 100 to 599.");
        }
        if (allowsChange("The status")) {
            super.setStatus(status);
        }
    }

    @Override
    public void setHeader(String name, @Nullable String value) {
        if (allowsHeader(name, value)) {
            super.setHeader(name, value);
        }
    }

    @Override
    public void addHeader(String name, @Nullable String value) {
        if (allowsHeader(name, value)) {
            super.addHeader(name, value);
        }
    }

    @Override
    public void setIntHeader(String name, int value) {
        if (allowsHeader(name, Integer.toString(value))) {
            super.setIntHeader(name, value);
        }
    }

    @Override
    public void addIntHeader(String name, int value) {
        if (allowsHeader(name, Integer.toString(value))) {
            super.addIntHeader(name, value);
        }
    }

    @Override
    public void setDateHeader(String name, long date) {
        if (allowsHeader(name, null)) {
            super.setDateHeader(name, date);
        }
    }

    @Override
    public void addDateHeader(String name, long date) {
        if (allowsHeader(name, null)) {
            super.addDateHeader(name, date);
        }
    }

    @Override
    public void addCookie(Cookie cookie) {
        if (allowsHeader("Set-Cookie", null)) {
            super.addCookie(cookie);
        }
    }

    @Override
    public void setContentType(@Nullable String type) {
        if (allowsHeader("Content-Type", type)) {
            super.setContentType(type);
        }
    }

    @Override
    public void setContentLength(int length) {
        if (allowsHeader(CONTENT_LENGTH, Integer.toString(length))) {
            super.setContentLength(length);
        }
    }

    @Override
    public void setContentLengthLong(long length) {
        if (allowsHeader(CONTENT_LENGTH, Long.toString(length))) {
            super.setContentLengthLong(length);
        }
    }

    @Override
    public void flushBuffer() throws IOException {
        if (allowsOutput()) {
            super.flushBuffer();
        }
    }

    @Override
    public void sendError(int status) throws IOException {
        if (allowsEnding()) {
            super.sendError(status);
        }
    }

    @Override
    public void sendError(int status, String message) throws IOException {
        if (allowsEnding()) {
            super.sendError(status, message);
        }
    }

    @Override
    public void sendRedirect(String location) throws IOException {
        if (allowsEnding()) {
            super.sendRedirect(location);
        }
    }

    @Override
    public void resetBuffer() {
        if (allowsOutput()) {
            super.resetBuffer();
            written.set(0);
        }
    }

    @Override
    public void reset() {
        if (allowsOutput()) {
            super.reset();
            written.set(0);
            declaredLength = -1;
            bodyReplaced = false;
        }
    }

    @Override
    public ServletOutputStream getOutputStream() throws IOException {
        return new LintedStream(this, allowsOutput() ? super.getOutputStream() : null);
    }

    @Override
    public PrintWriter getWriter() throws IOException {
        return allowsOutput()
                ? LintedWriter.around(this, super.getWriter(), Charset.forName(getCharacterEncoding()))
                : new PrintWriter(Writer.nullWriter());
    }
}
