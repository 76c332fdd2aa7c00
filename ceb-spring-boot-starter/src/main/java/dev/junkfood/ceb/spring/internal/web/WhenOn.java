package dev.junkfood.ceb.spring.internal.web;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.Arrays;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Makes a bean if one of the properties is true. Unlike {@code ConditionalOnProperty}, it reads {@code yes} and {@code on} as binding does. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@Conditional(WhenOn.Check.class)
@interface WhenOn {
    String[] value();

    final class Check implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            try {
                return Arrays.stream(metadata.getAnnotations().get(WhenOn.class).getStringArray("value"))
                        .anyMatch(name -> Binder.get(context.getEnvironment())
                                .bind(name, Boolean.class)
                                .orElseGet(() -> false));
            } catch (BindException unreadable) {
                // Reading BusProperties stops start-up with the name and the remedy.
                return false;
            }
        }
    }
}
