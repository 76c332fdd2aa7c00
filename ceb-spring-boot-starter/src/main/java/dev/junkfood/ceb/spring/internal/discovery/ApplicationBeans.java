package dev.junkfood.ceb.spring.internal.discovery;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.CommandExecutor;
import dev.junkfood.ceb.CommandHandler;
import dev.junkfood.ceb.EventExecutor;
import dev.junkfood.ceb.Interceptor;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.spring.Upcaster;
import dev.junkfood.ceb.spring.internal.settings.SetupException;
import jakarta.validation.Validator;
import java.time.Clock;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;

/** Hands the application's handlers, interceptors, upcasters, validator, clock and executors to a builder. */
final class ApplicationBeans {
    private final ConfigurableListableBeanFactory beans;

    ApplicationBeans(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    void addTo(BusBuilder builder) {
        builder.services(beans::getBean);
        beans.getBeanProvider(Validator.class).ifAvailable(builder::validator);
        beans.getBeanProvider(Clock.class).ifUnique(builder::clock);
        beans.getBeanProvider(CommandExecutor.class).ifAvailable(builder::commandExecutor);
        beans.getBeanProvider(EventExecutor.class).ifAvailable(builder::eventExecutor);
        beans.getBeanProvider(Upcaster.class)
                .forEach(each -> builder.upcast(each.type(), each.fromVersion(), each.step()));
        namesOf(CommandHandler.class).forEach(name -> addHandler(name, builder));
        IdentityHashMap<Object, String> interceptors = new IdentityHashMap<>();
        namesOf(Interceptor.class).forEach(name -> interceptors.put(beans.getBean(name), name));
        beans.getBeanProvider(Interceptor.class)
                .orderedStream()
                .forEach(each -> addInterceptor(nameOf(each, interceptors), each, builder));
    }

    private void addHandler(String name, BusBuilder builder) {
        Class<?> type = messageOf(name, CommandHandler.class);
        if (type == Command.class || !Command.class.isAssignableFrom(type)) {
            throw new SetupException(
                    "The bean \"" + name + "\" is a CommandHandler that does not say which command it handles.",
                    "Declare its class or its @Bean method with the command, as in CommandHandler<Transfer>.");
        }
        builder.handle(type.asSubclass(Command.class), new HandlerBean(name, beans));
    }

    @SuppressWarnings("unchecked") // Each cast follows the bean's declared type.
    private void addInterceptor(String name, Interceptor<?, ?> interceptor, BusBuilder builder) {
        Class<?> type = messageOf(name, Interceptor.class);
        if (type == BaseEvent.class) {
            builder.interceptEvents((Interceptor<BaseEvent, BaseEvent>) interceptor);
        } else if (type == BaseCommand.class) {
            // Records must not slip past a check that was written for every command.
            builder.interceptCommands((Interceptor<BaseCommand, Outcome>) interceptor);
        } else if (Command.class.isAssignableFrom(type)) {
            builder.interceptCommands((Class<Command>) type, (Interceptor<Command, Outcome>) interceptor);
        } else {
            throw new SetupException(
                    "The bean \"" + name + "\" is an Interceptor of " + type.getName() + ", which the bus cannot call.",
                    "Declare it as Interceptor<Command, Outcome>, the same for one type of command, or Interceptor<BaseEvent, BaseEvent>.");
        }
    }

    /** Reads the first type argument from the bean's declaration, since a lambda or a proxy has none of its own. */
    private Class<?> messageOf(String name, Class<?> role) {
        String target = ScopedProxyUtils.getTargetBeanName(name);
        String declaring = beans.containsBeanDefinition(target) ? target : name;
        Class<?> actual = beans.getType(declaring);
        Class<?> declared = beans.containsBeanDefinition(declaring)
                ? beans.getMergedBeanDefinition(declaring)
                        .getResolvableType()
                        .as(role)
                        .resolveGeneric(0)
                : null;
        return declared != null
                ? declared
                : ResolvableType.forClass(actual).as(role).getGeneric(0).toClass();
    }

    private List<String> namesOf(Class<?> role) {
        return Arrays.stream(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, role))
                .filter(name -> !ScopedProxyUtils.isScopedTarget(name))
                .toList();
    }

    private static String nameOf(Object interceptor, IdentityHashMap<Object, String> names) {
        String name = names.get(interceptor);
        if (name == null) {
            throw new SetupException(
                    "The interceptor " + interceptor.getClass().getName() + " is not a singleton bean.",
                    "Remove its @Scope: one instance serves every command.");
        }
        return name;
    }

    /** Asks for the bean only when a command comes, so that a handler may depend on a bean that depends on the bus. */
    private record HandlerBean(String name, BeanFactory beans) implements CommandHandler<Command> {
        @Override
        @SuppressWarnings("unchecked") // It is registered for the command that the bean declares.
        public void perform(Command command, CommandContext context) throws Exception {
            beans.getBean(name, CommandHandler.class).perform(command, context);
        }

        @Override
        public String toString() {
            return "the bean \"" + name + "\"";
        }
    }
}
