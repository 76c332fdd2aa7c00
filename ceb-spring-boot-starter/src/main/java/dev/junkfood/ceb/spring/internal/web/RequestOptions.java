package dev.junkfood.ceb.spring.internal.web;

import dev.junkfood.ceb.SendOptions;
import dev.junkfood.web.RequestId;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.Optional;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Gives a message the signed-in principal as its origin and the request's id as its correlation id, unless it has its own. */
final class RequestOptions {
    private static final boolean SECURITY = ClassUtils.isPresent(
            "org.springframework.security.core.context.SecurityContextHolder", RequestOptions.class.getClassLoader());
    private static final RequestId REQUEST_ID = new RequestId();

    private RequestOptions() {}

    static SendOptions fill(SendOptions given) {
        Optional<ServletRequestAttributes> current = currentRequest();
        SendOptions options = given.origin().isPresent()
                ? given
                : principal(current)
                        .map(Principal::getName)
                        .filter(name -> !name.isBlank())
                        .map(given::withOrigin)
                        .orElse(given);
        return options.correlationId().isPresent()
                ? options
                : current.flatMap(RequestOptions::idOf)
                        .map(options::withCorrelationId)
                        .orElse(options);
    }

    private static Optional<ServletRequestAttributes> currentRequest() {
        if (!(RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes attributes)) {
            return Optional.empty();
        }
        try {
            attributes.getAttribute(RequestId.MDC_KEY, RequestAttributes.SCOPE_REQUEST);
            return Optional.of(attributes);
        } catch (IllegalStateException ended) {
            // A task has outlived its request, and the container may have reused the object for somebody else's.
            return Optional.empty();
        }
    }

    private static Optional<Principal> principal(Optional<ServletRequestAttributes> current) {
        return current.map(attributes -> attributes.getRequest().getUserPrincipal())
                .or(() -> SECURITY ? SpringSecurity.principal() : Optional.empty());
    }

    /** Where the filter is off, the first send gives the request its id, by the filter's own rules. */
    private static Optional<String> idOf(ServletRequestAttributes attributes) {
        HttpServletRequest request = attributes.getRequest();
        HttpServletResponse response = attributes.getResponse();
        if (RequestId.of(request).isEmpty() && response != null) {
            try {
                REQUEST_ID.doFilter(request, response, (sameRequest, sameResponse) -> {});
            } catch (IOException | ServletException e) {
                throw new IllegalStateException("The request cannot be given an id.", e);
            }
        }
        return RequestId.of(request);
    }

    /** Loaded only where Spring Security is. */
    private static final class SpringSecurity {
        static Optional<Principal> principal() {
            Authentication user = SecurityContextHolder.getContext().getAuthentication();
            return user == null || !user.isAuthenticated() || user instanceof AnonymousAuthenticationToken
                    ? Optional.empty()
                    : Optional.of(user);
        }
    }
}
