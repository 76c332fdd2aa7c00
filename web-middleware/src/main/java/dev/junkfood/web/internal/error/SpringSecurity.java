package dev.junkfood.web.internal.error;

/** Spring Security's exceptions, which mean "sign in" or "not allowed" and are no fault of the server. */
public final class SpringSecurity {
    private static final String ACCESS_DENIED = "org.springframework.security.access.AccessDeniedException";
    private static final String AUTHENTICATION = "org.springframework.security.core.AuthenticationException";
    private static final String TRANSLATION_FILTER =
            "org.springframework.security.web.access.ExceptionTranslationFilter";

    private SpringSecurity() {}

    public static boolean isAccessDenied(Class<?> type) {
        return type.getName().equals(ACCESS_DENIED);
    }

    /** Tells whether the filter that answers this type of exception, perhaps with a login page, is among the callers. */
    public static boolean answersFurtherOut(Class<?> type) {
        return (isAccessDenied(type) || type.getName().equals(AUTHENTICATION))
                && StackWalker.getInstance()
                        .walk(frames ->
                                frames.anyMatch(frame -> frame.getClassName().equals(TRANSLATION_FILTER)));
    }
}
