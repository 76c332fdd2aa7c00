/** Gives a Spring Boot application a bus. */
module dev.junkfood.ceb.spring {
    requires transitive dev.junkfood.ceb.mongo;
    requires transitive dev.junkfood.ceb.web;
    requires org.slf4j;
    requires spring.aop;
    requires spring.beans;
    requires spring.boot;
    requires transitive spring.boot.autoconfigure;
    requires transitive spring.context;
    requires spring.core;
    requires static dev.junkfood.mongo.embedded;
    requires static micrometer.core;
    requires static micrometer.tracing;
    requires static spring.security.core;
    requires static spring.security.web;
    requires static spring.web;
    requires static spring.webmvc;

    exports dev.junkfood.ceb.spring;
    exports dev.junkfood.ceb.spring.autoconfigure;

    // Spring makes its beans by reflection.
    opens dev.junkfood.ceb.spring.autoconfigure;
    opens dev.junkfood.ceb.spring.internal.bus;
    opens dev.junkfood.ceb.spring.internal.discovery;
    opens dev.junkfood.ceb.spring.internal.mongo;
    opens dev.junkfood.ceb.spring.internal.observability;
    opens dev.junkfood.ceb.spring.internal.settings;
    opens dev.junkfood.ceb.spring.internal.web;
}
