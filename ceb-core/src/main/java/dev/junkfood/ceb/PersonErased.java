package dev.junkfood.ceb;

/**
 * The event {@code ceb.person_erased}, which the bus sends once it has erased a person's values. A read model or a webhook's
 * receiver should then drop its copies. Every bus knows this class, and only the bus can send it.
 *
 * @param person the id that was given to {@link AuditLog#erase(String, String, String)}
 */
public record PersonErased(String person) implements Event {
    /** The name that it is stored under. */
    public static final String TYPE = "ceb.person_erased";
}
