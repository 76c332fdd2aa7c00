package app;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.CommandHandler;
import dev.junkfood.ceb.Event;
import jakarta.validation.constraints.Size;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.stereotype.Component;

@SpringBootApplication
public class App {
    record Greet(@Size(min = 2, message = "${validatedValue} is too short") String name) implements Command {}

    record Greeted(String text) implements Event {}

    @Component
    static class Words {
        String greeting(String name) {
            return "Hello, " + name;
        }
    }

    @Component
    record Greeter(Words words) implements CommandHandler<Greet> {
        @Override
        public void perform(Greet command, CommandContext context) {
            context.sendEvent(new Greeted(words.greeting(command.name())));
        }
    }

    public static void main(String[] args) {
        try (ConfigurableApplicationContext app = SpringApplication.run(App.class, args)) {
            System.out.println(app.getBean(Bus.class).sendCommand(new Greet("A")));
            System.out.println(app.getBean(Bus.class).sendCommand(new Greet("Ann")));
        }
    }
}
