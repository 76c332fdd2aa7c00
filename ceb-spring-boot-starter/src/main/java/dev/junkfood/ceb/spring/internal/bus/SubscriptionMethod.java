package dev.junkfood.ceb.spring.internal.bus;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.Subscription;
import dev.junkfood.ceb.UnknownTypeException;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.spring.Subscribe;
import dev.junkfood.ceb.spring.internal.settings.SetupException;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.aop.framework.autoproxy.AutoProxyUtils;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.scheduling.annotation.Async;
import org.springframework.util.ReflectionUtils;

/** A bean's method that has {@link Subscribe}. */
final class SubscriptionMethod {
    private final Subscribe annotation;
    private final Method method;
    private final Object bean;
    private final Method invocable;
    private final SubscriptionOptions options;

    private SubscriptionMethod(Subscribe annotation, Method method, Object bean) {
        this.annotation = annotation;
        this.method = method;
        this.bean = bean;
        checkSignature();
        invocable = invocable(method);
        options = options();
    }

    /** @throws SetupException if a method cannot take events, or two have one name */
    static List<SubscriptionMethod> findAll(ConfigurableListableBeanFactory beans) {
        Map<String, SubscriptionMethod> found = new TreeMap<>();
        for (String name : beans.getBeanNamesForType(Object.class)) {
            if (ScopedProxyUtils.isScopedTarget(name)) {
                continue;
            }
            String target = ScopedProxyUtils.getTargetBeanName(name);
            Class<?> type = AutoProxyUtils.determineTargetClass(beans, beans.containsBean(target) ? target : name);
            annotatedIn(type).forEach((method, annotation) -> {
                SubscriptionMethod one = new SubscriptionMethod(annotation, method, beans.getBean(name));
                SubscriptionMethod other = found.put(one.name(), one);
                if (other != null) {
                    throw new SetupException(
                            one + " and " + other + " share a name.",
                            "Give each its own. For one subscription to several events, take a type that they share, such as a sealed interface.");
                }
            });
        }
        return List.copyOf(found.values());
    }

    private static Map<Method, Subscribe> annotatedIn(@Nullable Class<?> type) {
        if (type == null
                || type.getName().startsWith("org.springframework.")
                || !AnnotationUtils.isCandidateClass(type, Subscribe.class)) {
            return Map.of();
        }
        try {
            return MethodIntrospector.selectMethods(type, (MethodIntrospector.MetadataLookup<Subscribe>)
                    method -> AnnotatedElementUtils.findMergedAnnotation(method, Subscribe.class));
        } catch (IllegalStateException | LinkageError unreadable) {
            // A library's bean may have methods that mention a library which is absent.
            LoggerFactory.getLogger(Bus.class)
                    .info(
                            "The methods of {} cannot be read, so none of them is subscribed: {}",
                            type.getName(),
                            unreadable.toString());
            return Map.of();
        }
    }

    String name() {
        return annotation.value();
    }

    Subscription subscribe(Bus bus) {
        Class<?> type = method.getParameterTypes()[0];
        try {
            if (type == EventRecord.class) {
                return bus.subscribeToRecords(name(), options, record -> call(record));
            } else if (type == BaseEvent.class) {
                return bus.subscribe(name(), options, event -> deliver(event, event.record()));
            }
            return bus.subscribe(name(), type.asSubclass(Event.class), options, this::deliver);
        } catch (IllegalArgumentException | UnknownTypeException refused) {
            throw new SetupException(
                    this + " cannot start. " + refused.getMessage(),
                    "Correct the method. If its events are outside the application's packages, add theirs to ceb.packages.",
                    refused);
        }
    }

    private void deliver(Event event, EventRecord record) throws Exception {
        if (method.getParameterCount() == 1) {
            call(event);
        } else {
            call(event, record);
        }
    }

    private void call(Object... arguments) throws Exception {
        try {
            invocable.invoke(bean, arguments);
        } catch (InvocationTargetException wrapped) {
            ReflectionUtils.rethrowException(requireNonNull(wrapped.getCause()));
        }
    }

    private void checkSignature() {
        List<Class<?>> types = List.of(method.getParameterTypes());
        boolean takesEvent = !types.isEmpty()
                && Event.class.isAssignableFrom(types.get(0))
                && (types.size() == 1 || types.subList(1, types.size()).equals(List.of(EventRecord.class)));
        if (!takesEvent && !types.equals(List.of(EventRecord.class))) {
            throw new SetupException(
                    this + " has parameters that the bus cannot fill.",
                    "Take an event, an event and its EventRecord, or the EventRecord alone.");
        }
        if (method.getReturnType() != void.class
                || AnnotatedElementUtils.hasAnnotation(method, Async.class)
                || AnnotatedElementUtils.hasAnnotation(method.getDeclaringClass(), Async.class)) {
            throw new SetupException(
                    this
                            + " returns a value or is @Async. An event counts as handled when the method returns, so later work could be lost.",
                    "Make it a void method that finishes its work.");
        }
    }

    private SubscriptionOptions options() {
        SubscriptionOptions chosen = SubscriptionOptions.defaults().withTypes(annotation.types());
        chosen = annotation.fromNow() ? chosen.fromNow() : chosen;
        chosen = annotation.inMemory() ? chosen.inMemory() : chosen;
        if (annotation.parkAfter() < 0) {
            throw new SetupException(
                    this + " has parkAfter = " + annotation.parkAfter() + ".",
                    "Give the number of attempts, or 0 to retry for ever.");
        } else if (annotation.parkAfter() > 0) {
            RetryPolicy usual = chosen.retries();
            chosen = chosen.parkingFailures()
                    .withRetries(new RetryPolicy(annotation.parkAfter(), usual.firstWait(), usual.longestWait()));
        }
        return annotation.onReset().isEmpty() ? chosen : chosen.withResetAction(resetAction());
    }

    private Runnable resetAction() {
        Method found = ReflectionUtils.findMethod(AopUtils.getTargetClass(bean), annotation.onReset());
        if (found == null) {
            throw new SetupException(
                    this + " has onReset = \"" + annotation.onReset() + "\", and the bean has no such method.",
                    "Add it, with no parameters.");
        }
        Method reset = invocable(found);
        return () -> ReflectionUtils.invokeMethod(reset, bean);
    }

    private Method invocable(Method declared) {
        try {
            Method found = AopUtils.selectInvocableMethod(declared, bean.getClass());
            ReflectionUtils.makeAccessible(found);
            return found;
        } catch (IllegalStateException hidden) {
            throw new SetupException(
                    this + " is on a proxy that does not have the method " + declared.getName() + ".",
                    "Make the method public, and declare it in the bean's interface if the proxy is of interfaces.",
                    hidden);
        }
    }

    @Override
    public String toString() {
        return "@Subscribe(\"" + name() + "\") on " + method.getDeclaringClass().getName() + "." + method.getName();
    }
}
