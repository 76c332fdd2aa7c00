package dev.junkfood.web.internal.lint;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.Consumer;

/** Checks how a filter calls the rest of the chain, and what it does when that fails. */
public record LintedFilter(Filter filter, Consumer<String> problems) implements Filter {
    @Override
    public void init(FilterConfig config) throws ServletException {
        filter.init(config);
    }

    @Override
    public void destroy() {
        filter.destroy();
    }

    @Override
    public void doFilter(ServletRequest anyRequest, ServletResponse anyResponse, FilterChain rest)
            throws IOException, ServletException {
        LintedCall call = new LintedCall((HttpServletRequest) anyRequest, (HttpServletResponse) anyResponse, problems);
        call.run((request, response) -> {
            Chain chain = new Chain(call, request, response, rest);
            try {
                filter.doFilter(request, response, chain);
            } catch (Throwable failure) {
                if (chain.failedBeforeCommit && response.isCommitted() && response.getStatus() < 300) {
                    call.report("The filter committed the response after the chain had failed, so the client takes half"
                            + " a page for a success. Flush and close only when the chain has returned.");
                }
                throw failure;
            }
            if (chain.failedBeforeCommit && response.getStatus() < 300) {
                call.report("The filter swallowed the chain's exception and left the status at " + response.getStatus()
                        + ". Throw it on, or answer with an error.");
            }
        });
    }

    private static final class Chain implements FilterChain {
        private final LintedCall call;
        private final ServletRequest givenRequest;
        private final ServletResponse givenResponse;
        private final FilterChain rest;
        private final boolean committedAtStart;
        private volatile boolean called;
        private volatile boolean failedBeforeCommit;

        Chain(LintedCall call, ServletRequest request, ServletResponse response, FilterChain rest) {
            this.call = call;
            this.givenRequest = request;
            this.givenResponse = response;
            this.rest = rest;
            this.committedAtStart = response.isCommitted();
        }

        @Override
        public void doFilter(ServletRequest request, ServletResponse response) throws IOException, ServletException {
            if (!call.allows("The chain was called")) {
                return;
            }
            if (called) {
                call.reportCall("The filter called the chain twice, which a container's chain does not support."
                        + " Call it once.");
            } else if (!committedAtStart && givenResponse.isCommitted()) {
                call.reportCall("The filter called the chain after it had answered. Return after sendError,"
                        + " sendRedirect or a flush.");
            }
            if (!wrapsGiven(request) || !wrapsGiven(response)) {
                call.reportCall(
                        "The filter gave the chain a request or response that does not wrap the one it was given,"
                                + " which drops the outer filters' work. Hand on the same one, or a wrapper of it.");
            }
            called = true;
            try {
                rest.doFilter(request, response);
            } catch (Throwable failure) {
                failedBeforeCommit = !givenResponse.isCommitted();
                throw failure;
            }
        }

        private boolean wrapsGiven(ServletRequest request) {
            return request.equals(givenRequest)
                    || (request instanceof ServletRequestWrapper wrapper && wrapper.isWrapperFor(givenRequest));
        }

        private boolean wrapsGiven(ServletResponse response) {
            return response.equals(givenResponse)
                    || (response instanceof ServletResponseWrapper wrapper && wrapper.isWrapperFor(givenResponse));
        }
    }
}
