package dev.junkfood.web;

import dev.junkfood.web.internal.error.Causes;
import dev.junkfood.web.internal.error.ContainerFailures;
import dev.junkfood.web.internal.error.ErrorStatus;
import dev.junkfood.web.internal.error.SpringSecurity;
import jakarta.servlet.ServletException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Decides which answer an exception gets. */
record ErrorRules(Map<Class<?>, Mapping> mappings, boolean problemDetails, boolean showExceptions) {
    private static final ErrorResponse UNMAPPED =
            ErrorResponse.forStatus(500, "The server could not complete the request.");

    record Mapping(
            int status, @Nullable String code, @Nullable String message) {
        Mapping {
            ErrorStatus.check(status);
        }

        ErrorResponse answer(Throwable failure) {
            Class<?> type =
                    failure.getClass().isAnonymousClass() ? failure.getClass().getSuperclass() : failure.getClass();
            String text = message != null ? message : failure.getMessage();
            return ErrorResponse.of(
                    status,
                    code != null ? code : type.getSimpleName(),
                    text != null ? text : ErrorStatus.phrase(status));
        }
    }

    /** Returns null for an exception that a filter further out is there to answer. */
    @Nullable
    ErrorResponse answer(Throwable thrown) {
        List<Throwable> layers = unwrap(thrown);
        for (Throwable layer : layers) {
            if (layer instanceof HttpException known) {
                return known.response();
            }
            Mapping exact = mappings.get(layer.getClass());
            if (exact != null && layer.getClass() != RuntimeException.class) {
                return exact.answer(layer);
            }
            int refusal = ContainerFailures.refusal(layer);
            if (refusal != 0) {
                return ErrorResponse.forStatus(refusal, null);
            }
        }
        // Innermost first, so that a mapping for Exception does not claim the wrapper of something more specific.
        for (int i = layers.size() - 1; i >= 0; i--) {
            for (Class<?> type = layers.get(i).getClass(); type != null; type = type.getSuperclass()) {
                Mapping mapping = mappings.get(type);
                if (mapping != null) {
                    return mapping.answer(layers.get(i));
                }
                if (SpringSecurity.answersFurtherOut(type)) {
                    return null;
                }
                if (SpringSecurity.isAccessDenied(type)) {
                    return ErrorResponse.forStatus(403, null);
                }
            }
        }
        Throwable root = layers.get(layers.size() - 1);
        return showExceptions ? new Mapping(500, root.getClass().getName(), null).answer(root) : UNMAPPED;
    }

    private static List<Throwable> unwrap(Throwable thrown) {
        List<Throwable> layers = new ArrayList<>();
        for (Throwable layer = thrown;
                layer != null && layers.size() < Causes.MAX;
                layer = isWrapper(layer) ? layer.getCause() : null) {
            layers.add(layer);
        }
        return layers;
    }

    private static boolean isWrapper(Throwable failure) {
        return failure instanceof ServletException
                || failure instanceof UncheckedIOException
                || failure instanceof CompletionException
                || failure instanceof ExecutionException
                || failure instanceof InvocationTargetException
                || failure instanceof UndeclaredThrowableException
                // new RuntimeException(cause) adds nothing of its own; one with a message does.
                || (failure.getClass() == RuntimeException.class
                        && String.valueOf(failure.getCause()).equals(failure.getMessage()));
    }
}
