package dev.junkfood.mongo.embedded.internal.storage;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps a data folder to one server. The system releases the lock if the process dies. */
final class FolderLock implements AutoCloseable {
    // Closing any channel on a file drops the whole process's lock on it, so a second server here must not open one.
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final FileChannel channel;

    private FolderLock(Path folder, FileChannel channel) {
        this.folder = folder;
        this.channel = channel;
    }

    static FolderLock take(Path given) throws IOException {
        Path folder = (Files.isDirectory(given) ? given : Files.createDirectories(given)).toRealPath();
        if (!HELD.add(folder)) {
            throw inUse(given, "this process", null);
        }
        FileChannel channel = null;
        try {
            channel = FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (channel.tryLock() == null) {
                throw inUse(given, "another process", null);
            }
            return new FolderLock(folder, channel);
        } catch (OverlappingFileLockException otherClassLoader) {
            HELD.remove(folder);
            throw inUse(given, "this process", otherClassLoader);
        } catch (IOException | RuntimeException failure) {
            if (channel != null) {
                channel.close();
            }
            HELD.remove(folder);
            throw failure;
        }
    }

    private static StartupFailure inUse(Path folder, String user, @Nullable Throwable cause) {
        return new StartupFailure(
                "The data folder " + folder + " is in use by a server in " + user
                        + ". Stop that server, connect to its port, or use another folder.",
                cause);
    }

    @Override
    public void close() throws IOException {
        try {
            channel.close();
        } finally {
            HELD.remove(folder);
        }
    }
}
