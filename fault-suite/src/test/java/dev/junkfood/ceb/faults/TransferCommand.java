package dev.junkfood.ceb.faults;

import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.History;
import dev.junkfood.ceb.OnSubjects;
import dev.junkfood.ceb.Refusal;
import java.util.List;
import java.util.random.RandomGenerator;

/** A job that moves an amount between two subjects, and that may schedule a job and cancel the last one scheduled. */
class TransferCommand extends Workload.JobCommand implements OnSubjects {
    static final long OPENING_BALANCE = 10;

    public String to;
    public long amount;
    public boolean schedules;
    public boolean cancels;
    public int delayMillis;

    static Workload.JobCommand plan(String key, RandomGenerator random) {
        TransferCommand job = new TransferCommand();
        plan(job, key, random);
        job.on = random.nextInt(3) == 0 ? "b" : "a";
        job.to = new String[] {"a", "b", "c"}[random.nextInt(3)];
        job.events = 2;
        job.amount = random.nextInt(8);
        job.schedules = random.nextBoolean();
        job.cancels = random.nextBoolean();
        job.delayMillis = random.nextInt(300);
        return job;
    }

    @Override
    public List<String> subjects() {
        return List.of(on, to);
    }

    @Override
    void work(CommandContext context, Workload workload) {
        History source = context.on(on).history();
        if (source.fold(Workload.DoneEvent.class, OPENING_BALANCE, (sum, event) -> sum + event.amount) < amount) {
            throw new Refusal("No", "Not with so little");
        }
        String last = source.fold(Workload.DoneEvent.class, "", (id, event) -> event.later == null ? id : event.later);
        if (cancels && !last.isEmpty()) {
            context.cancel(last);
        }
        send(
                context,
                workload,
                on,
                -amount,
                schedules
                        ? context.schedule(laterJob(), workload.storeTime.get().plusMillis(delayMillis))
                        : null);
        send(context, workload, to, amount, null);
    }

    private Workload.JobCommand laterJob() {
        Workload.JobCommand later = new Workload.JobCommand();
        later.job = job + "/later";
        later.on = on;
        later.queued = true;
        later.events = 1;
        return later;
    }

    private void send(CommandContext context, Workload workload, String subject, long change, String later) {
        Workload.DoneEvent event =
                workload.event(job, context.on(subject).history().fold(0L, Workload.DoneEvent::chain));
        event.amount = change;
        event.later = later;
        context.on(subject).sendEvent(event);
    }
}
