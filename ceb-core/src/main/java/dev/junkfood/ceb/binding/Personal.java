package dev.junkfood.ceb.binding;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a value that belongs to a person, so that {@code bus.audit().erase(...)} can remove it and the log still verifies.
 * It is stored in the clear. On a list, map or object, it covers everything inside. A value that was stored before its
 * field had this mark is not covered.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.RECORD_COMPONENT, ElementType.PARAMETER})
public @interface Personal {
    /**
     * Names the field that holds the person's id: one of the same class, or else of the nearest object that encloses it.
     * That id is never erased, so it should be an opaque reference.
     */
    String of();

    /**
     * What a typed reader gets once the value is erased, written as for {@link Default}. If it is empty, the reader gets
     * the field's default.
     */
    String replacement() default "";
}
