package dev.junkfood.ceb.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.CommandHandler;
import dev.junkfood.ceb.store.InMemoryStore;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.MapPropertySource;

class LifecycleTest {
    record Slow() implements Command {}

    /** A bean that handlers use, in the phase that stops first. */
    static class Machine implements SmartLifecycle, CommandHandler<Slow> {
        final List<String> log = new CopyOnWriteArrayList<>();
        final CountDownLatch working = new CountDownLatch(1);
        final CountDownLatch mayFinish = new CountDownLatch(1);
        private volatile boolean running;

        @Override
        public void perform(Slow command, CommandContext context) throws InterruptedException {
            working.countDown();
            mayFinish.await();
            log.add("performed");
        }

        @Subscribe("log")
        void on(Jobs.Done event) {
            log.add("delivered");
        }

        @Override
        public void start() {
            running = true;
        }

        @Override
        public void stop() {
            running = false;
            log.add("stopped");
        }

        @Override
        public boolean isRunning() {
            return running;
        }
    }

    record Preparation(Bus bus, Machine machine) implements ApplicationRunner {
        @Override
        public void run(ApplicationArguments arguments) {
            bus.sendCommand(new Jobs.Job("early", BigDecimal.ONE));
            bus.sendEvent(new Jobs.Done("early"));
            bus.step();
            machine.log.add("queued " + bus.health().queued());
        }
    }

    @Test
    void nothingRunsBeforeTheApplicationIsReadyEvenWithLazyBeans() {
        try (ConfigurableApplicationContext app = Apps.plain(
                        Jobs.class, InMemoryStore.class, Machine.class, Preparation.class)
                .run("--ceb.delay-all=true", "--ceb.stepped-by-hand=true", "--spring.main.lazy-initialization=true")) {
            app.getBean(Bus.class).step();

            assertThat(app.getBean(Machine.class).log).containsExactly("queued 1", "delivered", "delivered");
        }
    }

    @Test
    void aRunningCommandFinishesBeforeTheBeanThatItUsesStops() throws Exception {
        ConfigurableApplicationContext app = Apps.plain(Jobs.class, InMemoryStore.class, Machine.class)
                .run("--ceb.delay-all=true", "--ceb.close-wait=1m");
        Machine machine = app.getBean(Machine.class);
        app.getBean(Bus.class).sendCommand(new Slow());
        assertThat(machine.working.await(30, TimeUnit.SECONDS)).isTrue();

        Thread closing = new Thread(app::close);
        closing.start();
        await().until(() -> closing.getState() == Thread.State.TIMED_WAITING);
        machine.mayFinish.countDown();
        closing.join();

        assertThat(machine.log).containsExactly("performed", "stopped");
    }

    @Test
    void aContextThatIsStoppedAndStartedGoesOnAndNeedsNoSpringApplication() {
        try (AnnotationConfigApplicationContext app = new AnnotationConfigApplicationContext()) {
            app.getEnvironment()
                    .getPropertySources()
                    .addFirst(
                            new MapPropertySource("test", Map.of("ceb.delay-all", true, "ceb.stepped-by-hand", true)));
            app.register(Jobs.class, InMemoryStore.class, Machine.class, Apps.Plain.class);
            app.refresh();
            Bus bus = app.getBean(Bus.class);

            app.stop();
            Jobs.send(app);
            bus.step();
            assertThat(bus.health().queued()).isOne();
            app.start();
            bus.step();

            assertThat(app.getBean(Machine.class).log).containsExactly("stopped", "delivered");
        }
    }
}
