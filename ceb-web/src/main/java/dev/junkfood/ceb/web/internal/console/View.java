package dev.junkfood.ceb.web.internal.console;

/**
 * A page, ready to be rendered.
 *
 * @param template the template's name
 * @param section the entry of the navigation that it belongs to
 * @param model a record, whose components the template reads
 */
record View(String template, Section section, String heading, Record model) {
    /** The entries of the navigation. */
    enum Section {
        TIMELINE("Timeline", "./"),
        QUEUE("Queue", "queue"),
        SUBSCRIPTIONS("Subscriptions", "subscriptions"),
        HEALTH("Health", "health"),
        VERIFY("Verify", "verify"),
        ERASE("Erase", "erase");

        final String label;
        final String href;

        Section(String label, String href) {
            this.label = label;
            this.href = href;
        }
    }
}
