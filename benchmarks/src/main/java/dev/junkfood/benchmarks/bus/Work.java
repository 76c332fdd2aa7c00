package dev.junkfood.benchmarks.bus;

import dev.junkfood.benchmarks.widget.WidgetStockCommand;

/** What each command does. Every one is validated, and has one event. */
enum Work {
    /** It has no subject, and nobody subscribes. */
    PLAIN(0),
    /** It has an origin and one of many subjects, and decides from its history. A subscriber receives its event. */
    APP(1000),
    /** As {@link #APP}, all on one subject. */
    ONE_SUBJECT(1),
    /** As {@link #PLAIN}, but one of {@link #WORKERS} workers performs it. */
    QUEUED(0);

    static final int WORKERS = 4;
    static final String ORIGIN = "user:7";

    final int subjects;

    Work(int subjects) {
        this.subjects = subjects;
    }

    boolean hasSubjects() {
        return subjects > 0;
    }

    /** Returns a valid command for work with subjects, which come in rotation. */
    WidgetStockCommand onSubject(long number) {
        return WidgetStockCommand.of("widget/" + number % subjects);
    }
}
