package dev.junkfood.benchmarks.bus;

import an.awesome.pipelinr.Command;
import an.awesome.pipelinr.Pipeline;
import an.awesome.pipelinr.Pipelinr;
import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.benchmarks.harness.Contest;
import dev.junkfood.benchmarks.widget.WidgetCreateCommand;
import dev.junkfood.benchmarks.widget.Widgets;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.store.InMemoryStore;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import jakarta.validation.ValidatorFactory;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Validating an instance and handing it to a handler that stores nothing: our bus beside PipelinR. */
public enum Dispatch implements Contest {
    INSTANCE;

    @Override
    public Sides open() {
        Handler handler = new Handler();
        Bus bus = Widgets.on(new InMemoryStore())
                .commandExecutor((command, options) -> handler.handle((WidgetCreateCommand) command))
                .build();
        ValidatorFactory validation = Validation.buildDefaultValidatorFactory();
        Validating validating = new Validating(validation.getValidator());
        Pipeline pipeline =
                new Pipelinr().with(() -> Stream.of(handler)).with(() -> Stream.<Command.Middleware>of(validating));

        WidgetCreateCommand invalid = new WidgetCreateCommand();
        Check.count(
                "violations from the bus",
                violations(pipeline, invalid),
                bus.sendCommand(invalid).violations().size());

        WidgetCreateCommand command = WidgetCreateCommand.numbered(1);
        return new Sides(List.of(() -> bus.sendCommand(command), () -> pipeline.send(command)), () -> {
            bus.close();
            validation.close();
        });
    }

    private static int violations(Pipeline pipeline, WidgetCreateCommand invalid) {
        try {
            pipeline.send(invalid);
        } catch (ConstraintViolationException e) {
            return e.getConstraintViolations().size();
        }
        throw new IllegalStateException("PipelinR accepted an invalid command.");
    }

    private static final class Handler implements Command.Handler<WidgetCreateCommand, Outcome> {
        @Override
        public Outcome handle(WidgetCreateCommand command) {
            return Outcome.performed(command, List.of());
        }
    }

    private record Validating(Validator validator) implements Command.Middleware {
        @Override
        public <R, C extends Command<R>> R invoke(C command, Next<R> next) {
            Set<ConstraintViolation<C>> violations = validator.validate(command);
            if (!violations.isEmpty()) {
                throw new ConstraintViolationException(violations);
            }
            return next.invoke();
        }
    }
}
