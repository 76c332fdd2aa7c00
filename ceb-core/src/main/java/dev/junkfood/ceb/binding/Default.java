package dev.junkfood.ceb.binding;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives a record's component the value that an initialiser gives a class's field. It is used when the parameter is not
 * sent, and when stored data lacks the field or has it redacted. A record that your own code makes is taken as it is.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.RECORD_COMPONENT, ElementType.PARAMETER})
public @interface Default {
    /**
     * The value as it is stored, whatever the bus's locale: text without quotes ({@code red}, {@code 2026-03-04}), a
     * number, {@code true}, {@code false}, or a JSON list of those. One that does not fit the field fails registration.
     */
    String value();
}
