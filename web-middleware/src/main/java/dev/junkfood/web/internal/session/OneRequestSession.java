package dev.junkfood.web.internal.session;

import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.HttpSessionBindingEvent;
import jakarta.servlet.http.HttpSessionBindingListener;
import java.util.Arrays;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The session that {@code TransientSession} hands out. Async requests may share it between threads. */
sealed class OneRequestSession implements HttpSession permits Servlet61Session {
    private static final boolean SERVLET_6_1 = Arrays.stream(HttpSession.class.getMethods())
            .anyMatch(method -> method.getName().equals("getAccessor"));

    private final ServletContext context;
    private final long created = System.currentTimeMillis();
    private final Map<String, Object> attributes = new ConcurrentHashMap<>();
    private @Nullable String id;
    private volatile int maxInactiveInterval;
    private volatile boolean valid = true;

    OneRequestSession(ServletContext context) {
        this.context = context;
    }

    static OneRequestSession create(ServletContext context) {
        return SERVLET_6_1 ? new Servlet61Session(context) : new OneRequestSession(context);
    }

    boolean isValid() {
        return valid;
    }

    synchronized String changeId() {
        id = UUID.randomUUID().toString();
        return id;
    }

    void end() {
        valid = false;
        attributes.keySet().forEach(name -> unbound(name, attributes.remove(name)));
    }

    void unbindListeners() {
        attributes.forEach((name, value) -> {
            if (value instanceof HttpSessionBindingListener) {
                unbound(name, attributes.remove(name));
            }
        });
    }

    @Override
    public synchronized String getId() {
        return id == null ? changeId() : id;
    }

    @Override
    public long getCreationTime() {
        checkValid();
        return created;
    }

    @Override
    public long getLastAccessedTime() {
        return getCreationTime();
    }

    @Override
    public ServletContext getServletContext() {
        return context;
    }

    @Override
    public void setMaxInactiveInterval(int interval) {
        maxInactiveInterval = interval;
    }

    @Override
    public int getMaxInactiveInterval() {
        return maxInactiveInterval;
    }

    @Override
    public @Nullable Object getAttribute(@Nullable String name) {
        checkValid();
        return name == null ? null : attributes.get(name);
    }

    @Override
    public Enumeration<String> getAttributeNames() {
        checkValid();
        return Collections.enumeration(List.copyOf(attributes.keySet()));
    }

    @Override
    public void setAttribute(String name, @Nullable Object value) {
        checkValid();
        Objects.requireNonNull(name, "A session attribute needs a name.");
        Object old = value == null ? attributes.remove(name) : attributes.put(name, value);
        if (old != value) {
            if (value instanceof HttpSessionBindingListener listener) {
                listener.valueBound(new HttpSessionBindingEvent(this, name, value));
            }
            unbound(name, old);
        }
    }

    @Override
    public void removeAttribute(@Nullable String name) {
        checkValid();
        if (name != null) {
            unbound(name, attributes.remove(name));
        }
    }

    @Override
    public void invalidate() {
        checkValid();
        end();
    }

    @Override
    public boolean isNew() {
        checkValid();
        return true;
    }

    private void unbound(String name, @Nullable Object value) {
        if (value instanceof HttpSessionBindingListener listener) {
            try {
                listener.valueUnbound(new HttpSessionBindingEvent(this, name, value));
            } catch (RuntimeException e) {
                // The other values must still hear of it, and the app's own result must stand.
                LoggerFactory.getLogger("dev.junkfood.web.TransientSession")
                        .error("Unbinding the session attribute {} failed", name, e);
            }
        }
    }

    final void checkValid() {
        if (!valid) {
            throw new IllegalStateException("This transient session was invalidated, or its request has ended.");
        }
    }
}
