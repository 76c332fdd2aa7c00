package dev.junkfood.settings;

/** A settings file cannot be read, or a value is missing or of the wrong kind. The message says where. */
public final class SettingsException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    SettingsException(String message) {
        super(message);
    }

    SettingsException(String message, Throwable cause) {
        super(message, cause);
    }
}
