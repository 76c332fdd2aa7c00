package dev.junkfood.ceb.internal.binding;

import dev.junkfood.ceb.internal.binding.codec.Codec;
import dev.junkfood.ceb.internal.binding.codec.ObjectCodec;
import dev.junkfood.ceb.internal.binding.codec.Scalars;
import dev.junkfood.ceb.internal.binding.codec.Secrets;
import dev.junkfood.ceb.internal.binding.introspection.BindingRules;
import dev.junkfood.ceb.internal.binding.introspection.CodecFactory;
import dev.junkfood.ceb.internal.binding.introspection.Converter;
import dev.junkfood.ceb.internal.binding.introspection.Introspector;
import dev.junkfood.ceb.internal.binding.introspection.PersonalFields;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import jakarta.validation.ValidatorFactory;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.hibernate.validator.HibernateValidator;
import org.jspecify.annotations.Nullable;

/** Works out the {@link MessageMapper} of message classes. Thread-safe. */
public final class Binder implements AutoCloseable {

    private final Map<Class<?>, MessageMapper<?>> shapes = new ConcurrentHashMap<>();
    private final @Nullable ValidatorFactory ownFactory;
    private final Validator validator;
    private final BindingRules rules;
    private final int maxDepth;

    /** Makes a binder that has no converters and knows of no services. */
    public Binder(
            @Nullable Validator validator, @Nullable Locale locale, boolean ignoreUnknown, Clock clock, int maxDepth) {
        this(validator, locale, ignoreUnknown, clock, maxDepth, Map.of(), Set.of());
    }

    /**
     * Makes a binder.
     *
     * @param validator checks constraints; null for a Hibernate Validator of the binder's own
     * @param locale settles numbers and dates that have two readings; null to refuse them
     * @param ignoreUnknown whether a parameter that names no field is dropped rather than reported
     * @param clock "now" for the binder's own validator
     * @param maxDepth the most levels of objects, lists and maps, counting the message itself: 1 to 256
     * @param converters how to store the classes that the application has a converter for
     * @param services the classes of the application's services, which no message may hold; null for a bus that stores nothing
     * @throws IllegalArgumentException if {@code maxDepth} is out of its range
     */
    public Binder(
            @Nullable Validator validator,
            @Nullable Locale locale,
            boolean ignoreUnknown,
            Clock clock,
            int maxDepth,
            Map<Class<?>, Converter> converters,
            @Nullable Set<Class<?>> services) {
        if (maxDepth < 1 || maxDepth > Codec.DEEPEST) {
            throw new IllegalArgumentException("The depth limit is " + maxDepth + ". Use 1 to " + Codec.DEEPEST + ".");
        }
        if (validator == null) {
            // The root locale picks the base bundle; any other falls back to the JVM's default when it has none.
            ValidatorFactory factory = Validation.byProvider(HibernateValidator.class)
                    .providerResolver(() -> List.of(new HibernateValidator()))
                    .configure()
                    .defaultLocale(Locale.ROOT)
                    .clockProvider(() -> clock)
                    .buildValidatorFactory();
            this.ownFactory = factory;
            this.validator = factory.getValidator();
        } else {
            this.ownFactory = null;
            this.validator = validator;
        }
        this.rules = new BindingRules(
                new Introspector(services != null),
                new Scalars(locale),
                ignoreUnknown,
                converters,
                services != null,
                services == null ? Set.of() : services);
        this.maxDepth = maxDepth;
    }

    /**
     * Returns the shape of a class, which is worked out once.
     *
     * @throws IllegalArgumentException if the class cannot be a message; it names the class, the field and the remedy
     */
    @SuppressWarnings("unchecked") // Each shape is filed under its own class.
    public <T> MessageMapper<T> shape(Class<T> type) {
        MessageMapper<?> known = shapes.get(type);
        return (MessageMapper<T>) (known != null ? known : shapes.computeIfAbsent(type, this::describe));
    }

    private <T> MessageMapper<T> describe(Class<T> type) {
        ObjectCodec codec = new CodecFactory(rules).ofMessage(type);
        Secrets.requireMarks(codec);
        PersonalFields.check(codec);
        return new MessageMapper<>(type, codec, new Constraints(validator, codec), maxDepth);
    }

    /** Releases the binder's own validator. One that was passed in is left alone. */
    @Override
    public void close() {
        if (ownFactory != null) {
            ownFactory.close();
        }
    }
}
