package dev.junkfood.ceb.spring;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandHandler;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.Outcome;
import java.math.BigDecimal;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

/** One command and its event, for applications that need no more. */
class Jobs {
    record Job(String name, BigDecimal price) implements Command {}

    record Done(String name) implements Event {}

    @Bean
    CommandHandler<Job> handler() {
        return (job, context) -> context.sendEvent(new Done(job.name()));
    }

    @Bean
    BusCustomizer events() {
        return builder -> builder.register(Done.class);
    }

    static Outcome send(ApplicationContext app) {
        return app.getBean(Bus.class).sendCommand(new Job("one", BigDecimal.ONE));
    }
}
