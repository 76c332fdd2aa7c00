package dev.junkfood.ceb.internal.binding.codec;

/** Words the errors that stop a class from being registered. */
public final class UnusableClass {
    private UnusableClass() {}

    public static IllegalArgumentException error(Class<?> type, String problem) {
        return new IllegalArgumentException(type.getName() + " " + problem);
    }

    public static IllegalArgumentException error(Class<?> type, String field, String problem) {
        return new IllegalArgumentException("Field \"" + field + "\" of " + type.getName() + " " + problem);
    }

    public static IllegalArgumentException closed(Class<?> type, String item, Class<?> declaring) {
        return error(
                type,
                "does not let the bus reach " + item + ". Add \"opens " + declaring.getPackageName()
                        + ";\" to the module-info.java of "
                        + declaring.getModule().getName() + ".");
    }
}
