package dev.junkfood.web.internal.session;

import dev.junkfood.web.internal.servlet.AsyncAwareRequest;
import dev.junkfood.web.internal.servlet.OnComplete;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.PushBuilder;
import java.security.Principal;
import org.jspecify.annotations.Nullable;

/** A request whose session lives in one of its own attributes, where every dispatch finds it. */
public final class TransientRequest extends AsyncAwareRequest {
    private static final String ATTRIBUTE = TransientRequest.class.getName();

    private volatile @Nullable AsyncContext async;
    private volatile boolean loggedOut;

    public TransientRequest(HttpServletRequest request) {
        super(request);
    }

    /** Ends the session now, or with the request if that went async. */
    public void leave(boolean errorPageMayFollow) {
        AsyncContext started = async;
        if (started == null) {
            endSession(errorPageMayFollow);
        } else {
            // It is added after the application's own listeners, which may still read the session.
            started.addListener(new OnComplete(() -> endSession(false)));
        }
    }

    /** No filter can tell whether an error page will follow, so the session stays for one, less what awaits its end. */
    private void endSession(boolean errorPageMayFollow) {
        OneRequestSession session = current();
        if (session != null && errorPageMayFollow) {
            session.unbindListeners();
        } else if (session != null) {
            session.end();
        }
    }

    private @Nullable OneRequestSession current() {
        return getAttribute(ATTRIBUTE) instanceof OneRequestSession session && session.isValid() ? session : null;
    }

    @Override
    public synchronized HttpSession getSession() {
        OneRequestSession session = current();
        if (session == null) {
            session = OneRequestSession.create(getServletContext());
            setAttribute(ATTRIBUTE, session);
        }
        return session;
    }

    @Override
    public @Nullable HttpSession getSession(boolean create) {
        return create ? getSession() : current();
    }

    @Override
    public String changeSessionId() {
        OneRequestSession session = current();
        if (session == null) {
            throw new IllegalStateException("This request has no session. Call getSession() first.");
        }
        return session.changeId();
    }

    @Override
    public @Nullable String getRequestedSessionId() {
        return null;
    }

    @Override
    public boolean isRequestedSessionIdValid() {
        return false;
    }

    @Override
    public boolean isRequestedSessionIdFromCookie() {
        return false;
    }

    @Override
    public boolean isRequestedSessionIdFromURL() {
        return false;
    }

    // A pushed request would carry the container's session id.
    @Override
    @SuppressWarnings("deprecation") // Deprecated, but apps can still call it.
    public @Nullable PushBuilder newPushBuilder() {
        return null;
    }

    @Override
    public void login(String username, String password) throws ServletException {
        throw containerLogin();
    }

    @Override
    public boolean authenticate(HttpServletResponse response) throws ServletException {
        if (getUserPrincipal() == null) {
            throw containerLogin();
        }
        return true;
    }

    private static ServletException containerLogin() {
        return new ServletException(
                "The container keeps a login in its own session, which TransientSession rules out. Authenticate in front of the filter, or check the credentials in the app.");
    }

    // The container's logout would change its session, so the user is hidden for this request instead.
    @Override
    public void logout() {
        loggedOut = true;
    }

    @Override
    public @Nullable Principal getUserPrincipal() {
        return loggedOut ? null : super.getUserPrincipal();
    }

    @Override
    public @Nullable String getRemoteUser() {
        return loggedOut ? null : super.getRemoteUser();
    }

    @Override
    public @Nullable String getAuthType() {
        return loggedOut ? null : super.getAuthType();
    }

    @Override
    public boolean isUserInRole(String role) {
        return !loggedOut && super.isUserInRole(role);
    }

    @Override
    public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
        AsyncContext started = super.startAsync(request, response);
        async = started;
        return started;
    }
}
