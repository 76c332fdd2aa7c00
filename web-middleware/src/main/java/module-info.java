/** Servlet filters and request parsing in the manner of Rack. */
module dev.junkfood.web {
    requires transitive jakarta.servlet;
    requires transitive org.jspecify;
    requires org.slf4j;
    requires tools.jackson.core;

    exports dev.junkfood.web;
}
