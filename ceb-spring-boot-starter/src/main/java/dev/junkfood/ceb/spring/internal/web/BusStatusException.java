package dev.junkfood.ceb.spring.internal.web;

import dev.junkfood.web.ErrorResponse;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.web.server.ResponseStatusException;

/** One of the bus's answers, as Spring MVC knows a status. Its problem details have the code and the violations. */
final class BusStatusException extends ResponseStatusException {
    static final String ATTRIBUTE = BusStatusException.class.getName();
    private static final long serialVersionUID = 1L;

    private final ErrorResponse answer;

    BusStatusException(ErrorResponse answer, Throwable cause) {
        super(HttpStatusCode.valueOf(answer.status()), answer.message(), cause);
        this.answer = answer;
        fields().forEach(getBody()::setProperty);
    }

    @Override
    public HttpHeaders getHeaders() {
        HttpHeaders headers = new HttpHeaders();
        answer.headers().forEach(header -> headers.add(header.getKey(), header.getValue()));
        return headers;
    }

    /** Returns what the bus adds to the application's format. */
    Map<String, Object> fields() {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("code", answer.code());
        if (!answer.fieldErrors().isEmpty()) {
            fields.put(
                    "errors",
                    answer.fieldErrors().stream()
                            .map(error -> new TreeMap<>(Map.of("field", error.getKey(), "message", error.getValue())))
                            .toList());
        }
        return fields;
    }
}
