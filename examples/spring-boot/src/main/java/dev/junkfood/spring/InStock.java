package dev.junkfood.spring;

import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.Payload;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.jspecify.annotations.Nullable;

/** The color is one of the {@link Paints}. */
@Target(ElementType.FIELD)
@Retention(RetentionPolicy.RUNTIME)
@Constraint(validatedBy = InStock.Check.class)
@interface InStock {
    String message() default "must be a paint that we stock";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};

    /** Spring's validator builds this, and hands it the bean. */
    // snippet: spring-validator
    record Check(Paints paints) implements ConstraintValidator<InStock, String> {
        @Override
        public boolean isValid(@Nullable String color, ConstraintValidatorContext context) {
            return color != null && paints.has(color);
        }
    }
    // end snippet
}
