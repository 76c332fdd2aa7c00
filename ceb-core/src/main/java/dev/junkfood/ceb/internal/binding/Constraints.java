package dev.junkfood.ceb.internal.binding;

import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.ceb.internal.binding.codec.Codec;
import dev.junkfood.ceb.internal.binding.codec.ObjectCodec;
import dev.junkfood.ceb.internal.binding.codec.OptionalCodec;
import dev.junkfood.ceb.internal.binding.codec.Property;
import dev.junkfood.ceb.internal.binding.codec.Secrets;
import dev.junkfood.ceb.internal.binding.codec.SubtypeCodec;
import dev.junkfood.ceb.internal.binding.codec.UnusableClass;
import dev.junkfood.ceb.internal.binding.codec.ValueCodec;
import dev.junkfood.ceb.internal.binding.input.InputPath;
import dev.junkfood.ceb.internal.binding.input.Names;
import jakarta.validation.ConstraintDeclarationException;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import jakarta.validation.ValidationException;
import jakarta.validation.Validator;
import jakarta.validation.metadata.BeanDescriptor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs Bean Validation on one class, and words its findings in the caller's terms. */
final class Constraints {
    private final Validator validator;
    private final ObjectCodec codec;
    private final boolean hasSensitive;
    private final boolean constrained;

    Constraints(Validator validator, ObjectCodec codec) {
        this.validator = validator;
        this.codec = codec;
        this.hasSensitive = Secrets.canOccurIn(codec);
        Class<?> type = codec.type();
        BeanDescriptor bean;
        try {
            bean = validator.getConstraintsForClass(type);
        } catch (java.lang.reflect.InaccessibleObjectException | ValidationException failure) {
            IllegalArgumentException unusable = type.getModule()
                            .isOpen(type.getPackageName(), validator.getClass().getModule())
                    ? UnusableClass.error(
                            type, "has a constraint that cannot be used. Correct it: " + failure.getMessage())
                    : UnusableClass.closed(type, "its constraints", type);
            unusable.initCause(failure);
            throw unusable;
        }
        constrained = bean.isBeanConstrained();
    }

    /** {@code sent} is null for a message that was not bound from parameters. */
    List<Violation> check(Object message, @Nullable InputPath sent) {
        if (!constrained || (sent != null && sent.hasFailed())) {
            return List.of();
        }
        Set<ConstraintViolation<Object>> broken;
        try {
            broken = validator.validate(message);
        } catch (ValidationException failure) {
            return afterFailure(failure, message, sent);
        }
        if (broken.isEmpty()) {
            return List.of();
        }
        return describe(broken, sent, hasSensitive ? Secrets.in(codec, message) : List.of());
    }

    /** Checks each value that a record's constructor was given, so that its refusal hides no other violation. */
    List<Violation> checkRejected(InputPath sent) {
        List<@Nullable Object> values = sent.rejected();
        List<ConstraintViolation<?>> broken = new ArrayList<>();
        for (int i = 0; constrained && i < values.size(); i++) {
            try {
                broken.addAll(validator.validateValue(
                        codec.type(), codec.properties().get(i).javaName(), values.get(i)));
            } catch (ConstraintDeclarationException fault) {
                throw fault;
            } catch (ValidationException | IllegalArgumentException unchecked) {
                // The message is invalid already, and a rule may count on what the constructor would have ensured.
            }
        }
        return describe(broken, sent, Secrets.in(codec.properties(), values.toArray()));
    }

    private List<Violation> describe(
            Collection<? extends ConstraintViolation<?>> broken, @Nullable InputPath sent, List<String> secrets) {
        List<Violation> violations = new ArrayList<>();
        for (ConstraintViolation<?> violation : broken) {
            ViolationPath trail = new ViolationPath(codec, sent);
            violation.getPropertyPath().forEach(trail::follow);
            if (!trail.failed) {
                violations.add(new Violation(
                        trail.path, hasSensitive ? safeMessage(violation, trail, secrets) : violation.getMessage()));
            }
        }
        return violations.stream()
                .distinct()
                .sorted(Comparator.comparing(Violation::field).thenComparing(Violation::message))
                .toList();
    }

    /** A rule across fields often trips over a value that is missing or did not convert. Anything else is a fault. */
    private List<Violation> afterFailure(ValidationException failure, Object message, @Nullable InputPath sent) {
        Throwable root = failure;
        for (int i = 0; i < 16 && root.getCause() != null; i++) {
            root = root.getCause();
        }
        if (!(failure instanceof ConstraintDeclarationException)
                && sent != null
                && !sent.violations().isEmpty()) {
            return List.of();
        }
        if (root instanceof NullPointerException) {
            return List.of(new Violation("", "lacks a value that one of its rules needs"));
        }
        if (!hasSensitive || failure instanceof ConstraintDeclarationException) {
            throw failure;
        }
        ValidationException scrubbed = new ValidationException("A constraint of "
                + codec.type().getName() + " threw " + Secrets.scrub(root.toString(), Secrets.in(codec, message)));
        scrubbed.setStackTrace(root.getStackTrace());
        throw scrubbed;
    }

    private static String safeMessage(ConstraintViolation<?> violation, ViolationPath trail, List<String> secrets) {
        String template = violation.getMessageTemplate();
        // An expression can cut up or re-encode the value, and then no search would find it.
        if (template.replace("${validatedValue}", "").contains("validatedValue") && trail.reachesSecrets()) {
            return "is not valid";
        }
        String message = violation.getMessage();
        if (template.contains("validatedValue")) {
            String shown = String.valueOf(violation.getInvalidValue());
            return Secrets.scrub(
                    trail.reachesSecrets() && !shown.isEmpty() ? message.replace(shown, ObjectCodec.REDACTED) : message,
                    secrets);
        }
        // The "4" in "size must be between 4 and 8" comes from the constraint, and hiding it would give the secret
        // away.
        List<String> bounds = violation.getConstraintDescriptor().getAttributes().values().stream()
                .filter(Number.class::isInstance)
                .map(String::valueOf)
                .toList();
        return Secrets.scrub(
                message,
                secrets.stream().filter(secret -> !bounds.contains(secret)).toList());
    }

    /** Follows the validator's path through the class and through what the caller sent, side by side. */
    private static final class ViolationPath {
        private @Nullable Codec codec;
        private @Nullable InputPath place;
        private String path = "";
        private boolean sensitive;
        private boolean throughSecrets;
        private boolean failed;

        ViolationPath(Codec codec, @Nullable InputPath place) {
            this.codec = codec;
            this.place = place;
        }

        void follow(Path.Node node) {
            if (node.isInIterable()) {
                Object key = node.getIndex() != null ? node.getIndex() : node.getKey();
                Codec container = unwrapped();
                codec = container == null ? null : container.element();
                step(key, key == null ? "" : "[" + key + "]");
            }
            if (node.getKind() == ElementKind.PROPERTY && node.getName() != null) {
                // Subtypes may each have a field of this name, with secrets in one and not in another.
                throughSecrets |= unwrapped() instanceof SubtypeCodec subtypes && Secrets.canOccurIn(subtypes);
                Property property = property(codec, node.getName());
                codec = property == null ? null : property.codec();
                step(property == null ? node.getName() : property.javaName(), Names.snake(node.getName()));
                sensitive |= property != null && property.sensitive();
            }
        }

        /** The path does not say which subtype a value has, so a sensitive field of that name is the safe choice. */
        private static @Nullable Property property(@Nullable Codec owner, String name) {
            if (owner instanceof ObjectCodec object) {
                return object.property(name);
            }
            if (!(owner instanceof OptionalCodec || owner instanceof SubtypeCodec || owner instanceof ValueCodec)) {
                return null;
            }
            return owner.parts().stream()
                    .map(part -> property(part, name))
                    .filter(Objects::nonNull)
                    .max(Comparator.comparing(Property::sensitive))
                    .orElse(null);
        }

        private @Nullable Codec unwrapped() {
            return codec instanceof OptionalCodec optional ? optional.element() : codec;
        }

        private void step(@Nullable Object key, String unsent) {
            // A set's elements have no index. If any of them failed, this one may be its stand-in.
            failed |= key == null && place != null && place.hasFailedChild();
            place = place == null || key == null ? null : place.child(key);
            failed |= place != null && place.hasFailed();
            if (!sensitive) {
                path = Names.join(path, place == null ? unsent : place.step());
            }
        }

        boolean reachesSecrets() {
            return sensitive || throughSecrets || codec == null || Secrets.canOccurIn(codec);
        }
    }
}
