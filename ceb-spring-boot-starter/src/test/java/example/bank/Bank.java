package example.bank;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.CommandHandler;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.OnSubjects;
import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.binding.Personal;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.spring.Subscribe;
import dev.junkfood.ceb.store.EventRecord;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.Payload;
import jakarta.validation.constraints.Positive;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.stereotype.Component;
import org.springframework.stereotype.Service;

/** An application with no configuration for the bus. */
@SpringBootApplication
@EnableMethodSecurity
public class Bank {
    public record Deposit(@Open String account, @Positive long amount) implements Command, OnSubjects {
        @Override
        public List<String> subjects() {
            return List.of("account/" + account);
        }
    }

    public record Freeze(String why) implements Command {}

    public record Shred(@Sensitive String pin) implements Command {}

    public record Credited(long amount) implements Event {}

    public record Visited() implements Event {}

    public record Named(
            String customer, @Personal(of = "customer") String name) implements Event {}

    @Bean
    CommandHandler<Shred> shred() {
        return (command, context) -> {
            throw new IllegalStateException("It jammed on " + command.pin());
        };
    }

    /** Spring Security's CSRF tokens stay on for everything but the application's own controller. */
    @Bean
    SecurityFilterChain signIn(HttpSecurity http) throws Exception {
        return http.authorizeHttpRequests(requests -> requests.requestMatchers("/open/**", "/error", "/actuator/**")
                        .permitAll()
                        .anyRequest()
                        .authenticated())
                .httpBasic(Customizer.withDefaults())
                .csrf(tokens -> tokens.ignoringRequestMatchers("/send/**", "/open/**"))
                .build();
    }

    @Bean
    UserDetailsService users() {
        return new InMemoryUserDetailsManager(
                user("clerk", "CLERK"),
                user("auditor", "AUDITOR"),
                user("operator", "AUDITOR", "OPERATOR"),
                user("officer", "AUDITOR", "PRIVACY"));
    }

    private static UserDetails user(String name, String... roles) {
        return User.withUsername(name).password("{noop}secret").roles(roles).build();
    }

    /** It depends on the bus, and a handler depends on it. */
    @Service
    public static class Accounts {
        final Bus bus;

        Accounts(Bus bus) {
            this.bus = bus;
        }

        boolean isOpen(String account) {
            return !"closed".equals(account);
        }

        long limit() {
            return 1000;
        }
    }

    @Component
    record DepositHandler(Accounts accounts) implements CommandHandler<Deposit> {
        @Override
        public void perform(Deposit deposit, CommandContext context) {
            if (deposit.amount() > accounts.limit()) {
                throw new Refusal("TooMuch", "That is over the limit.");
            }
            context.sendEvent(new Credited(deposit.amount()));
        }
    }

    @Component
    static class FreezeHandler implements CommandHandler<Freeze> {
        @Override
        @PreAuthorize("hasRole('OPERATOR')")
        public void perform(Freeze freeze, CommandContext context) {
            context.sendEvent(new Visited());
        }
    }

    @Component
    public static class Totals {
        public final Map<String, Long> byAccount = new ConcurrentHashMap<>();

        @Subscribe("totals")
        void add(Credited event, EventRecord record) {
            byAccount.merge(record.subject().orElseThrow(), event.amount(), Long::sum);
        }
    }

    @Target(ElementType.FIELD)
    @Retention(RetentionPolicy.RUNTIME)
    @Constraint(validatedBy = Open.Check.class)
    public @interface Open {
        String message() default "must be an open account";

        Class<?>[] groups() default {};

        Class<? extends Payload>[] payload() default {};

        record Check(Accounts accounts) implements ConstraintValidator<Open, String> {
            @Override
            public boolean isValid(String account, ConstraintValidatorContext context) {
                return accounts.isOpen(account);
            }
        }
    }
}
