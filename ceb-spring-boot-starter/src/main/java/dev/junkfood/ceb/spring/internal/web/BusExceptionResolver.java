package dev.junkfood.ceb.spring.internal.web;

import dev.junkfood.ceb.web.BusErrors;
import dev.junkfood.web.ErrorHandler;
import dev.junkfood.web.ErrorResponse;
import dev.junkfood.web.HttpException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/** Turns the bus's exceptions into Spring's own exception for a status, and lets the application answer that as it answers any other. */
final class BusExceptionResolver implements HandlerExceptionResolver, Ordered {
    private final Supplier<List<HandlerExceptionResolver>> others;
    private final Supplier<List<ControllerAdviceBean>> advice;

    BusExceptionResolver(ApplicationContext context) {
        others = SingletonSupplier.of(() -> context.getBeanProvider(HandlerExceptionResolver.class)
                .orderedStream()
                .filter(each -> !(each instanceof BusExceptionResolver))
                .toList());
        advice = SingletonSupplier.of(() -> ControllerAdviceBean.findAnnotatedBeans(context));
    }

    @Override
    public int getOrder() {
        return Ordered.HIGHEST_PRECEDENCE + 1;
    }

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception thrown) {
        if (response.isCommitted() || applicationHandles(thrown, handler)) {
            return null;
        }
        ErrorResponse answer = thrown instanceof HttpException known
                ? known.response()
                : BusErrors.answer(thrown).orElse(null);
        if (answer == null) {
            return null;
        }
        if (ErrorHandler.handles(response)) {
            try {
                answer.send(response);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return new ModelAndView();
        }
        BusStatusException status = new BusStatusException(answer, thrown);
        request.setAttribute(BusStatusException.ATTRIBUTE, status);
        return others.get().stream()
                .map(each -> each.resolveException(request, response, handler, status))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** Returns whether an {@code @ExceptionHandler} asks for this exception, other than one that takes everything. */
    private boolean applicationHandles(Exception thrown, @Nullable Object handler) {
        Class<?> controller = handler instanceof HandlerMethod method ? method.getBeanType() : null;
        return Stream.concat(
                        Stream.ofNullable(controller),
                        advice.get().stream()
                                .filter(each -> each.isApplicableToBeanType(controller))
                                .map(ControllerAdviceBean::getBeanType))
                .filter(Objects::nonNull)
                .map(ExceptionHandlerMethodResolver::new)
                .anyMatch(methods -> !Objects.equals(
                        methods.resolveMethodByExceptionType(thrown.getClass()),
                        methods.resolveMethodByExceptionType(RuntimeException.class)));
    }
}
