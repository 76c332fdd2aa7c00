package dev.junkfood.ceb.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Says what went wrong with a file, where the JDK's own message is often its name alone. */
final class FileFailure {
    private FileFailure() {}

    static IOException of(String verb, String file, IOException failure) {
        String cause = failure.getMessage() + ".";
        if (failure instanceof NoSuchFileException) {
            cause = "there is no such file or folder. Check the path.";
        } else if (failure instanceof AccessDeniedException) {
            cause = "permission is denied.";
        } else if (failure instanceof FileSystemException other) {
            cause = Objects.requireNonNullElse(
                            other.getReason(), other.getClass().getSimpleName()) + ".";
        }
        return new IOException("Cannot " + verb + " " + file + ": " + cause, failure);
    }
}
