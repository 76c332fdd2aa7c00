package dev.junkfood.web;

import dev.junkfood.web.internal.mount.MountPath;
import dev.junkfood.web.internal.mount.MountedRequest;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The apps of adjacent {@code map} calls, longest prefix first. */
final class Mounts implements Step {
    static final Mounts NONE = new Mounts(List.of());

    private record Mount(String prefix, App app) {
        boolean covers(String path) {
            return path.startsWith(prefix) && (path.length() == prefix.length() || path.charAt(prefix.length()) == '/');
        }
    }

    private final List<Mount> mounts;

    private Mounts(List<Mount> mounts) {
        this.mounts = mounts;
    }

    Mounts with(String prefix, App app) {
        return new Mounts(Stream.concat(mounts.stream(), Stream.of(new Mount(prefix, app)))
                .sorted(Comparator.comparingInt(mount -> -mount.prefix().length()))
                .toList());
    }

    boolean has(String prefix) {
        return mounts.stream().anyMatch(mount -> mount.prefix().equals(prefix));
    }

    boolean covers(String path) {
        return mounts.stream().anyMatch(mount -> mount.covers(path));
    }

    void route(Object owner, MountPath path, HttpServletRequest request, HttpServletResponse response, FilterChain next)
            throws IOException, ServletException {
        for (Mount mount : mounts) {
            if (mount.covers(path.rest())) {
                mount.app().handle(MountedRequest.at(owner, path.enter(mount.prefix()), request, response), response);
                return;
            }
        }
        next.doFilter(request, response);
    }

    @Override
    public void init(ServletContext context) throws ServletException {
        for (Mount mount : mounts) {
            mount.app().init(context);
        }
    }

    @Override
    public void destroy() {
        mounts.forEach(mount -> mount.app().destroy());
    }
}
