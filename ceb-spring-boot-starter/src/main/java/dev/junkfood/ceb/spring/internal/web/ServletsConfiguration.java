package dev.junkfood.ceb.spring.internal.web;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.spring.internal.settings.BuilderSettings;
import dev.junkfood.ceb.spring.internal.settings.BusProperties;
import dev.junkfood.ceb.spring.internal.settings.SetupException;
import dev.junkfood.ceb.web.AuditConsole;
import dev.junkfood.ceb.web.CommandEndpoint;
import dev.junkfood.web.App;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.function.Predicate;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.util.StringUtils;

/** The command endpoint and the console. Neither is mounted without an access rule: roles, or the application's own bean. */
@Configuration(proxyBeanMethods = false)
final class ServletsConfiguration {
    private static final String ENDPOINT = "cebEndpointServlet";
    private static final String CONSOLE = "cebConsoleServlet";

    @Bean
    @WhenOn("ceb.endpoint.enabled")
    @ConditionalOnMissingBean
    CommandEndpoint cebEndpoint(BusProperties properties, Bus bus) {
        BusProperties.Endpoint own = properties.endpoint();
        Predicate<HttpServletRequest> allowed =
                required("endpoint", own.roles(), "send commands", CommandEndpoint.class);
        if (own.commands().isEmpty()) {
            throw new SetupException(
                    "ceb.endpoint.enabled is true, and the endpoint has no commands.",
                    "List their names in ceb.endpoint.commands.");
        }
        CommandEndpoint.Builder endpoint = CommandEndpoint.builder(bus)
                .origin(HttpServletRequest::getRemoteUser)
                .allowSending((request, command) -> allowed.test(request))
                .crossSiteCheck(FiltersConfiguration.crossSiteCheck(properties));
        own.commands().forEach(name -> endpoint.expose(BuilderSettings.command(bus, "ceb.endpoint.commands", name)));
        return endpoint.build();
    }

    @Bean
    @WhenOn("ceb.console.enabled")
    @ConditionalOnMissingBean
    AuditConsole cebConsole(BusProperties properties, Bus bus) {
        BusProperties.Console own = properties.console();
        AuditConsole.Builder console = AuditConsole.builder(bus)
                .origin(HttpServletRequest::getRemoteUser)
                .allow(required("console", own.roles(), "read the whole log", AuditConsole.class))
                .allowChanges(anyOf(own.changeRoles()))
                .allowErasure(anyOf(own.eraseRoles()))
                .crossSiteCheck(FiltersConfiguration.crossSiteCheck(properties));
        SetupException.apply("ceb.console.title", own.title(), console::title);
        return console.build();
    }

    @Bean(ENDPOINT)
    @WhenOn("ceb.endpoint.enabled")
    @ConditionalOnMissingBean(name = ENDPOINT)
    ServletRegistrationBean<HttpServlet> endpointServlet(BusProperties properties, CommandEndpoint endpoint) {
        return mounted(
                endpoint, ENDPOINT, "ceb.endpoint.path", properties.endpoint().path());
    }

    @Bean(CONSOLE)
    @WhenOn("ceb.console.enabled")
    @ConditionalOnMissingBean(name = CONSOLE)
    ServletRegistrationBean<HttpServlet> consoleServlet(BusProperties properties, AuditConsole console) {
        if (properties.endpoint().enabled()
                && bare(properties.endpoint().path())
                        .equals(bare(properties.console().path()))) {
            throw new SetupException("ceb.console.path and ceb.endpoint.path are the same.", "Give each its own.");
        }
        return mounted(
                console, CONSOLE, "ceb.console.path", properties.console().path());
    }

    private static Predicate<HttpServletRequest> required(
            String part, List<String> roles, String purpose, Class<?> bean) {
        if (roles.stream().allMatch(String::isBlank)) {
            throw new SetupException(
                    "ceb." + part + ".enabled is true, and nothing says who may " + purpose + ".",
                    "Set ceb." + part + ".roles, or define your own " + bean.getSimpleName()
                            + " bean with its access rule.");
        }
        return anyOf(roles);
    }

    private static Predicate<HttpServletRequest> anyOf(List<String> roles) {
        return request -> roles.stream().anyMatch(request::isUserInRole);
    }

    private static ServletRegistrationBean<HttpServlet> mounted(App app, String name, String property, String path) {
        if (!bare(path).matches("(/[\\w.~-]+)+")) {
            throw new SetupException(
                    property + " is \"" + path + "\", which is not a path below the root.",
                    "Write it like /admin/audit, with no wildcard.");
        }
        ServletRegistrationBean<HttpServlet> registration =
                new ServletRegistrationBean<>(app.toServlet(), bare(path) + "/*");
        registration.setName(name);
        return registration;
    }

    private static String bare(String path) {
        return StringUtils.trimTrailingCharacter(path, '/');
    }

    /** The two servlets check where a browser's post comes from themselves, and the console's forms carry no token. */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(CsrfFilter.class)
    static final class WithSpringSecurity {
        @Bean
        @WhenOn({"ceb.endpoint.enabled", "ceb.console.enabled"})
        @ConditionalOnMissingBean(name = "cebCsrfExemption")
        FilterRegistrationBean<Filter> cebCsrfExemption() {
            return FiltersConfiguration.registered(
                    (request, response, chain) -> {
                        HttpServletRequest http = (HttpServletRequest) request;
                        String servlet = http.getHttpServletMapping().getServletName();
                        if (ENDPOINT.equals(servlet) || CONSOLE.equals(servlet)) {
                            CsrfFilter.skipRequest(http);
                        }
                        chain.doFilter(request, response);
                    },
                    FiltersConfiguration.FIRST + 5);
        }
    }
}
