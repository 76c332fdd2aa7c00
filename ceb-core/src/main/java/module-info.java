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
    requires tools.jackson.databind;

    exports dev.junkfood.ceb;
    exports dev.junkfood.ceb.audit;
    exports dev.junkfood.ceb.health;
    exports dev.junkfood.ceb.metrics;
    exports dev.junkfood.ceb.queue;
    exports dev.junkfood.ceb.retry;
    exports dev.junkfood.ceb.store;
    exports dev.junkfood.ceb.subscription;
    exports dev.junkfood.ceb.tracing;
    exports dev.junkfood.ceb.binding;

    // Jackson 2 and 3 write an outcome and a record through a method that is not part of the API.
    opens dev.junkfood.ceb to
            tools.jackson.databind,
            com.fasterxml.jackson.databind;
    opens dev.junkfood.ceb.store to
            tools.jackson.databind,
            com.fasterxml.jackson.databind;
}
