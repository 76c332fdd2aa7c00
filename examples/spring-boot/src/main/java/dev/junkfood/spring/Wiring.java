package dev.junkfood.spring;

import com.mongodb.client.MongoClient;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.ceb.web.AuditConsole;
import dev.junkfood.ceb.web.BusErrors;
import dev.junkfood.web.CrossSiteCheck;
import dev.junkfood.web.ErrorHandler;
import dev.junkfood.web.RequestId;
import dev.junkfood.web.Stack;
import dev.junkfood.web.TransientSession;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.validation.Validator;
import java.util.EnumSet;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** All that joins Junkfood to Spring. */
@Configuration
class Wiring {
    // snippet: spring-wiring
    @Bean
    Bus bus(MongoClient mongo, Validator validator, BeanFactory beans) {
        return Bus.builder(MongoStore.open(mongo.getDatabase("widgets")))
                .register(WidgetCreateCommand.class, WidgetCreatedEvent.class)
                .validator(validator)
                .services(beans::getBean)
                .build();
    }

    @Bean
    FilterRegistrationBean<Filter> filters() {
        Stack stack = Stack.builder()
                .use(new RequestId())
                .use(new ErrorHandler())
                .use(new BusErrors())
                .use(new CrossSiteCheck())
                .use(new TransientSession())
                .build();
        FilterRegistrationBean<Filter> filters = new FilterRegistrationBean<>(stack.toFilter());
        filters.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
        filters.setOrder(-200); // before Spring Security
        return filters;
    }

    @Bean
    ServletRegistrationBean<HttpServlet> console(Bus bus) {
        AuditConsole console = AuditConsole.builder(bus)
                .origin(HttpServletRequest::getRemoteUser)
                .allow(request -> request.isUserInRole("AUDITOR"))
                .build();
        return new ServletRegistrationBean<>(console.toServlet(), "/audit/*");
    }
    // end snippet
}
