package dev.junkfood.ceb.binding;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Says that a field whose name suggests a secret, such as {@code pageToken}, may be stored as it is. A class with such
 * a field cannot be registered until the field has either this mark or {@link Sensitive}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.RECORD_COMPONENT, ElementType.PARAMETER})
public @interface SafeToStore {}
