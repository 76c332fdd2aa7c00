/** The command-event bus and its audit log. */
module dev.junkfood.ceb {
    requires transitive jakarta.validation;
    requires transitive org.jspecify;
    // The validator needs this for its messages, but does not itself bring it into the module graph.
    requires jakarta.el;
    requires org.hibernate.validator;
    requires org.slf4j;
    requires static micrometer.core;
    requires tools.jackson.core;

    exports dev.junkfood.ceb;
    exports dev.junkfood.ceb.audit;
    exports dev.junkfood.ceb.metrics;
    exports dev.junkfood.ceb.queue;
    exports dev.junkfood.ceb.retry;
    exports dev.junkfood.ceb.store;
    exports dev.junkfood.ceb.subscription;
    exports dev.junkfood.ceb.binding;
}
