package dev.junkfood.ceb.spring.internal.web;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.web.BusErrors;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.http.server.ServletServerHttpRequest;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;

/** Gives an outcome that a controller returns its status, and adds the bus's reasons to Spring Boot's error page. */
@ControllerAdvice
final class BusResponseAdvice implements ResponseBodyAdvice<Object> {
    @Override
    public boolean supports(MethodParameter returned, Class<? extends HttpMessageConverter<?>> converter) {
        return true;
    }

    @Override
    public @Nullable Object beforeBodyWrite(
            @Nullable Object body,
            MethodParameter returned,
            MediaType type,
            Class<? extends HttpMessageConverter<?>> converter,
            ServerHttpRequest request,
            ServerHttpResponse response) {
        if (body instanceof Outcome outcome && response instanceof ServletServerHttpResponse servlet) {
            setStatus(outcome, servlet.getServletResponse());
        } else if (body instanceof Map<?, ?> page && request instanceof ServletServerHttpRequest servlet) {
            return withReasons(page, servlet.getServletRequest());
        }
        return body;
    }

    private static void setStatus(Outcome outcome, HttpServletResponse response) {
        // A controller that has chosen an error status has looked at the outcome itself.
        if (response.getStatus() < HttpServletResponse.SC_BAD_REQUEST) {
            BusErrors.check(outcome);
            if (outcome.status() == Outcome.Status.QUEUED && response.getStatus() == HttpServletResponse.SC_OK) {
                response.setStatus(HttpServletResponse.SC_ACCEPTED);
            }
        }
    }

    /** Spring Boot hides an exception's message, which may tell too much. These messages are written for the caller. */
    private static Map<?, ?> withReasons(Map<?, ?> page, HttpServletRequest request) {
        if (request.getDispatcherType() != DispatcherType.ERROR
                || !(request.getAttribute(BusStatusException.ATTRIBUTE) instanceof BusStatusException status)) {
            return page;
        }
        Map<Object, Object> fuller = new LinkedHashMap<>(page);
        fuller.put("message", requireNonNull(status.getReason()));
        status.fields().forEach(fuller::putIfAbsent);
        return fuller;
    }
}
