package dev.junkfood.ceb;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Sets a message's name and schema version, so that its class can change while its old records keep reading. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface MessageType {
    /** Its name. By default the class's simple name in snake_case, less a final {@code Command} or {@code Event}. */
    String name() default "";

    /** Names that it had before. They are still accepted from senders and read from the log. */
    String[] formerNames() default {};

    /** The version of its fields. Each older version needs an {@linkplain BusBuilder#upcast upcaster}. */
    int schemaVersion() default 1;
}
