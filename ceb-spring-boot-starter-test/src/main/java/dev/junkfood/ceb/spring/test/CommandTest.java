package dev.junkfood.ceb.spring.test;

import dev.junkfood.ceb.test.CommandFixture;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.autoconfigure.OverrideAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.core.annotation.AliasFor;

/**
 * Gives a test class a {@link CommandFixture} bean with the application's commands, events, handlers, validators, interceptors
 * and upcasters. Of the application's other beans, only those that these use are made. There is no web server, no database and
 * no {@code Bus} bean, and no runner, listener or subscription starts. Supply what auto-configuration would with {@code @MockitoBean}.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.NONE)
@OverrideAutoConfiguration(enabled = false)
@ImportAutoConfiguration
public @interface CommandTest {
    /** Returns properties for the test, each as {@code key=value}. */
    @AliasFor(annotation = SpringBootTest.class)
    String[] properties() default {};
}
