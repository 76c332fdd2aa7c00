/** The command-event bus and its audit log. */
module dev.junkfood.ceb {
    requires transitive jakarta.validation;
    requires transitive org.jspecify;
    requires org.hibernate.validator;
    requires org.slf4j;
    requires tools.jackson.databind;

    exports dev.junkfood.ceb;
    exports dev.junkfood.ceb.binding;
}
