package dev.junkfood.ceb.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a bean's method the handler of a subscription, from when the application is ready until it begins to stop. The
 * method returns {@code void}, and takes an event of some type, that and its {@code EventRecord}, or the record alone. It gets
 * events at least once and in order, on a thread of the subscription's own.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Subscribe {
    /** Returns the name under which the position is stored. A new name starts over. */
    String value();

    /** Returns the names of the events to deliver. By default it gets all that the method can take. */
    String[] types() default {};

    /** Returns whether to skip the events that exist when the name is first subscribed. */
    boolean fromNow() default false;

    /** Returns whether every node keeps its own position and starts over when it starts, as a read model in memory needs. */
    boolean inMemory() default false;

    /** Returns after how many failed attempts an event is parked. With 0, the default, it is retried for ever and blocks the rest. */
    int parkAfter() default 0;

    /** Returns the name of a method of the same bean, with no parameters, that empties the read model after a reset. */
    String onReset() default "";
}
