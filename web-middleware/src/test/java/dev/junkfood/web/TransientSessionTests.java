package dev.junkfood.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.HttpSessionBindingEvent;
import jakarta.servlet.http.HttpSessionBindingListener;
import java.net.http.HttpResponse.BodyHandlers;
import java.security.Principal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class TransientSessionTests extends OnBothContainers {
    private final List<String> heard = new CopyOnWriteArrayList<>();

    private final class Listener implements HttpSessionBindingListener {
        @Override
        public void valueBound(HttpSessionBindingEvent event) {
            heard.add("+" + event.getName());
        }

        @Override
        public void valueUnbound(HttpSessionBindingEvent event) {
            heard.add("-" + event.getName());
        }
    }

    /** Runs assertions inside the request; a failed one comes back as the body. */
    private void inside(App assertions) throws Exception {
        var response = serve(Stack.builder()
                        .use(ErrorHandler.builder().showExceptions(true).build())
                        .use(new TransientSession())
                        .run(assertions))
                .get("/");
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        assertThat(header(response, "Set-Cookie")).isEmpty();
    }

    @Test
    void aLiveContainerSessionIsNeitherSeenNorTouched() throws Exception {
        Site site = serve(Stack.builder()
                .map("/login", (request, response) -> request.getSession().setAttribute("user", "ada"))
                .map(
                        "/api",
                        api -> api.use(new TransientSession()).run((request, response) -> {
                            response.getWriter()
                                    .print(Arrays.asList(
                                            request.getSession(false),
                                            request.getRequestedSessionId(),
                                            request.isRequestedSessionIdValid(),
                                            request.isRequestedSessionIdFromCookie(),
                                            request.isRequestedSessionIdFromURL(),
                                            request.getSession().getAttribute("user")));
                            request.getSession().setAttribute("user", "eve");
                            request.changeSessionId();
                            request.logout();
                            request.getSession().invalidate();
                        }))
                .run(text(request -> request.getSession().getAttribute("user"))));
        String cookie = header(site.get("/login"), "Set-Cookie").get(0).split(";", 2)[0];

        var api = site.get("/api", "Cookie", cookie);

        assertThat(api.body()).isEqualTo("[null, null, false, false, false, null]");
        assertThat(header(api, "Set-Cookie")).isEmpty();
        assertThat(site.get("/", "Cookie", cookie).body()).isEqualTo("ada");
    }

    @Test
    void urlsAreNotRewrittenEvenWhenTheContainerHasANewSession() throws Exception {
        Filter opensASession = (request, response, chain) -> {
            ((HttpServletRequest) request).getSession();
            chain.doFilter(request, response);
        };
        App app = (request, response) ->
                response.getWriter().print(response.encodeURL("/a") + response.encodeRedirectURL("/b"));

        assertThat(serve(opensASession, app).get("/").body()).contains("jsessionid");
        assertThat(serve(Stack.builder()
                                .use(opensASession)
                                .use(new TransientSession())
                                .run(app))
                        .get("/")
                        .body())
                .isEqualTo("/a/b");
    }

    @Test
    void theSessionKeepsTheHttpSessionContract() throws Exception {
        inside((request, response) -> {
            assertThatThrownBy(request::changeSessionId).isInstanceOf(IllegalStateException.class);
            HttpSession session = request.getSession();
            assertThat(request.getSession(false)).isSameAs(session);
            assertThat(session.isNew()).isTrue();
            if (Container.SERVLET_6_1) {
                assertThat(session.getAccessor()).isNull();
            }
            assertThat(session.getServletContext()).isSameAs(request.getServletContext());
            assertThat(session.getLastAccessedTime())
                    .isEqualTo(session.getCreationTime())
                    .isPositive();
            session.setMaxInactiveInterval(7);
            assertThat(session.getMaxInactiveInterval()).isEqualTo(7);
            session.setAttribute("a", 1);
            session.setAttribute("b", 2);
            session.setAttribute("b", null);
            String id = session.getId();
            assertThat(request.changeSessionId()).isNotEqualTo(id).isEqualTo(session.getId());
            assertThat(Collections.list(session.getAttributeNames())).containsExactly("a");

            session.invalidate();
            for (Runnable call : List.<Runnable>of(
                    session::invalidate,
                    session::isNew,
                    session::getCreationTime,
                    session::getLastAccessedTime,
                    session::getAttributeNames,
                    () -> session.getAttribute("a"),
                    () -> session.setAttribute("a", 1),
                    () -> session.removeAttribute("a"))) {
                assertThatThrownBy(call::run).isInstanceOf(IllegalStateException.class);
            }
            if (Container.SERVLET_6_1) {
                assertThatThrownBy(session::getAccessor).isInstanceOf(IllegalStateException.class);
            }
            assertThat(request.getSession(false)).isNull();
            assertThat(request.getSession().getAttribute("a")).isNull();
        });
    }

    @Test
    void loggingOutHidesTheUserFromThisRequestOnly() throws Exception {
        Filter signedIn = (request, response, chain) -> {
            HttpServletRequest ada = new HttpServletRequestWrapper((HttpServletRequest) request) {
                @Override
                public Principal getUserPrincipal() {
                    return () -> "ada";
                }

                @Override
                public void logout() {
                    heard.add("container logout");
                }
            };
            chain.doFilter(ada, response);
        };
        var answer = serve(Stack.builder()
                        .use(signedIn)
                        .use(new TransientSession())
                        .run((request, response) -> {
                            response.getWriter().print(request.authenticate(response) + " ");
                            request.logout();
                            response.getWriter().print(request.getUserPrincipal());
                        }))
                .get("/");
        assertThat(answer.body()).isEqualTo("true null");
        assertThat(heard).isEmpty();
    }

    @Test
    void theContainersLoginIsRefused() throws Exception {
        inside((request, response) -> {
            assertThatThrownBy(() -> request.login("ada", "x")).hasMessageContaining("TransientSession");
            assertThatThrownBy(() -> request.authenticate(response)).hasMessageContaining("TransientSession");
        });
    }

    @Test
    void valuesHearOfBindingAndOfTheEndOfTheRequest() throws Exception {
        inside((request, response) -> {
            Listener listener = new Listener();
            request.getSession().setAttribute("a", listener);
            request.getSession().setAttribute("a", listener);
            request.getSession().removeAttribute("a");
            request.getSession().setAttribute("b", listener);
        });
        assertThat(heard).containsExactly("+a", "-a", "+b", "-b");
    }

    @Test
    void valuesAreUnboundAfterAFailureToo() throws Exception {
        serve(new TransientSession(), (request, response) -> {
                    request.getSession().setAttribute("a", new Listener());
                    throw new IllegalStateException();
                })
                .get("/");
        assertThat(heard).containsExactly("+a", "-a");
    }

    @Test
    void theAsyncContextGivesTheTransientSessionUntilItCompletes() throws Exception {
        CompletableFuture<AsyncContext> started = new CompletableFuture<>();
        Filter afterTheFilterReturns = (request, response, chain) -> {
            chain.doFilter(request, response);
            started.complete(request.getAsyncContext());
        };
        Site site = serve(Stack.builder()
                .use(afterTheFilterReturns)
                .use(new TransientSession())
                .run((request, response) -> {
                    request.getSession().setAttribute("a", new Listener());
                    request.startAsync();
                }));
        var answer = site.client().sendAsync(site.request("/").build(), BodyHandlers.ofString());
        AsyncContext async = started.get(30, TimeUnit.SECONDS);

        Object value = ((HttpServletRequest) async.getRequest()).getSession().getAttribute("a");
        async.complete();

        assertThat(value).isInstanceOf(Listener.class);
        assertThat(header(answer.get(), "Set-Cookie")).isEmpty();
        await().untilAsserted(() -> assertThat(heard).containsExactly("+a", "-a"));
    }

    @Test
    void aFailureAfterGoingAsyncStillEndsTheSession() throws Exception {
        var answer = serve(Stack.builder()
                        .use(new ErrorHandler())
                        .use(new TransientSession())
                        .run((request, response) -> {
                            request.getSession().setAttribute("a", new Listener());
                            request.startAsync();
                            throw new HttpException(409, "Taken", "Taken.");
                        }))
                .get("/");
        assertError(answer, 409, "Taken");
        await().untilAsserted(() -> assertThat(heard).containsExactly("+a", "-a"));
    }

    @Test
    void theAppMayCompleteBeforeTheFilterReturns() throws Exception {
        inside((request, response) -> {
            request.getSession().setAttribute("a", new Listener());
            request.startAsync().complete();
        });
        await().untilAsserted(() -> assertThat(heard).containsExactly("+a", "-a"));
    }
}
