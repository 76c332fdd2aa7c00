/** The bus over HTTP: a command endpoint, the audit API and console, and webhooks. */
module dev.junkfood.ceb.web {
    requires transitive dev.junkfood.ceb;
    requires transitive dev.junkfood.web;
    requires com.samskivert.jmustache;
    requires java.net.http;
    requires org.slf4j;
    requires tools.jackson.core;

    exports dev.junkfood.ceb.web;
}
