package example.shop;

import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandHandler;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.OnSubjects;
import dev.junkfood.ceb.Refusal;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.Payload;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.math.BigDecimal;
import java.util.List;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;
import org.springframework.stereotype.Service;

/** An application with parts that a test of its commands must not start. */
@SpringBootApplication
class Shop {
    record Paint(@Stocked String color, BigDecimal litres) implements Command, OnSubjects {
        @Override
        public List<String> subjects() {
            return List.of("wall");
        }
    }

    record Painted(String color, BigDecimal price) implements Event {}

    @Service
    static class Paints {
        boolean has(String color) {
            return "red".equals(color);
        }

        BigDecimal priceOf(BigDecimal litres) {
            return litres.multiply(BigDecimal.TEN);
        }
    }

    @Bean
    CommandHandler<Paint> painter(Paints paints) {
        return (paint, context) -> {
            if (!context.history().isEmpty()) {
                throw new Refusal("Painted", "It is painted already.");
            }
            context.sendEvent(new Painted(paint.color(), paints.priceOf(paint.litres())));
        };
    }

    @Bean
    ApplicationRunner runner() {
        return arguments -> {
            throw new AssertionError("A runner ran.");
        };
    }

    @Component
    static class Poller implements SmartLifecycle {
        Poller() {
            throw new AssertionError("A bean that no command uses was made.");
        }

        @EventListener(ApplicationReadyEvent.class)
        @Override
        public void start() {}

        @Override
        public void stop() {}

        @Override
        public boolean isRunning() {
            return false;
        }
    }

    @Target(ElementType.FIELD)
    @Retention(RetentionPolicy.RUNTIME)
    @Constraint(validatedBy = Stocked.Check.class)
    @interface Stocked {
        String message() default "must be in stock";

        Class<?>[] groups() default {};

        Class<? extends Payload>[] payload() default {};

        record Check(Paints paints) implements ConstraintValidator<Stocked, String> {
            @Override
            public boolean isValid(String color, ConstraintValidatorContext context) {
                return paints.has(color);
            }
        }
    }
}
