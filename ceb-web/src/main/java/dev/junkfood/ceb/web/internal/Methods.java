package dev.junkfood.ceb.web.internal;

import dev.junkfood.web.ErrorResponse;
import dev.junkfood.web.HttpException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;

/** Refuses the HTTP methods that a route does not take. */
public final class Methods {
    public static final List<String> READ = List.of("GET", "HEAD");

    private Methods() {}

    public static void require(HttpServletRequest request, List<String> allowed) {
        if (!allowed.contains(request.getMethod())) {
            throw new HttpException(ErrorResponse.of(
                            405,
                            "MethodNotAllowed",
                            request.getMethod() + " is not allowed here. Use " + allowed.get(0) + ".")
                    .withHeader("Allow", String.join(", ", allowed)));
        }
    }
}
