package dev.junkfood.web.internal.router;

import dev.junkfood.web.internal.servlet.SavedHeaders;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import jakarta.servlet.http.HttpSession;
import java.nio.charset.Charset;
import java.util.Collection;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A response whose status and headers can be put back. It copies them only when the first one changes. */
public class UndoableResponse extends HttpServletResponseWrapper {
    private record Before(SavedHeaders headers, @Nullable String contentType, String encoding, Locale locale) {}

    private final HttpServletRequest request;
    private final int status;
    private @Nullable Before before;

    UndoableResponse(HttpServletRequest request, HttpServletResponse response) {
        super(response);
        this.request = request;
        this.status = response.getStatus();
    }

    final void saveHeaders() {
        if (before == null) {
            before = new Before(
                    SavedHeaders.of((HttpServletResponse) getResponse()),
                    getContentType(),
                    getCharacterEncoding(),
                    getLocale());
        }
    }

    public final void undo() {
        HttpServletResponse response = (HttpServletResponse) getResponse();
        if (before != null && !response.isCommitted() && request.getDispatcherType() != DispatcherType.INCLUDE) {
            keepSessionCookie(before.headers());
            response.reset();
            if (!before.locale().equals(response.getLocale())) {
                response.setLocale(before.locale());
                response.setHeader("Content-Language", null);
            }
            before.headers().restore(response);
            if (before.contentType() != null) {
                response.setContentType(before.contentType());
            }
            if (!before.encoding().equalsIgnoreCase(response.getCharacterEncoding())) {
                response.setCharacterEncoding(before.encoding());
            }
        }
        response.setStatus(status);
    }

    // The container's session outlives the pass, and would be lost to the next route's client without its cookie.
    private void keepSessionCookie(SavedHeaders headers) {
        Collection<String> cookies = getHeaders("Set-Cookie");
        HttpSession session = cookies.isEmpty() ? null : request.getSession(false);
        if (session != null) {
            cookies.stream()
                    .filter(cookie -> cookie.contains(session.getId()))
                    .forEach(cookie -> headers.add("Set-Cookie", cookie));
        }
    }

    @Override
    public void setHeader(String name, @Nullable String value) {
        saveHeaders();
        super.setHeader(name, value);
    }

    @Override
    public void addHeader(String name, @Nullable String value) {
        saveHeaders();
        super.addHeader(name, value);
    }

    @Override
    public void setIntHeader(String name, int value) {
        saveHeaders();
        super.setIntHeader(name, value);
    }

    @Override
    public void addIntHeader(String name, int value) {
        saveHeaders();
        super.addIntHeader(name, value);
    }

    @Override
    public void setDateHeader(String name, long date) {
        saveHeaders();
        super.setDateHeader(name, date);
    }

    @Override
    public void addDateHeader(String name, long date) {
        saveHeaders();
        super.addDateHeader(name, date);
    }

    @Override
    public void addCookie(Cookie cookie) {
        saveHeaders();
        super.addCookie(cookie);
    }

    @Override
    public void setContentType(@Nullable String type) {
        saveHeaders();
        super.setContentType(type);
    }

    @Override
    public void setContentLength(int length) {
        saveHeaders();
        super.setContentLength(length);
    }

    @Override
    public void setContentLengthLong(long length) {
        saveHeaders();
        super.setContentLengthLong(length);
    }

    @Override
    public void setCharacterEncoding(@Nullable String encoding) {
        saveHeaders();
        super.setCharacterEncoding(encoding);
    }

    @Override
    public void setCharacterEncoding(@Nullable Charset encoding) {
        saveHeaders();
        super.setCharacterEncoding(encoding);
    }

    @Override
    public void setLocale(Locale locale) {
        saveHeaders();
        super.setLocale(locale);
    }

    @Override
    public void reset() {
        saveHeaders();
        super.reset();
    }
}
