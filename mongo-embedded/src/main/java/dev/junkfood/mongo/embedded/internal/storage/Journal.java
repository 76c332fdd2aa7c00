package dev.junkfood.mongo.embedded.internal.storage;

import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The data file: a frame of changes for each command, appended, and rewritten as a snapshot when it is mostly history.
 * Any thread may append or sync. Nobody may append during a compaction.
 */
public final class Journal implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Journal.class);
    private static final long SMALL = 256 * 1024;
    private static final double MOST_GROWTH = 2.75;

    private final Path path;
    private final Path draft;
    private final FolderLock lock;
    private final Object syncing = new Object();
    // Not a FileChannel, which an interrupt would close.
    private RandomAccessFile file;
    private long length;
    private long compactAgainAt;
    private final AtomicLong appended = new AtomicLong();
    private volatile long synced;
    private volatile @Nullable IOException broken;

    interface Sink {
        void write(BsonWriter frame) throws IOException;
    }

    private Journal(Path folder, FolderLock lock, Catalog catalog) throws IOException {
        this.path = folder.resolve("journal");
        this.draft = folder.resolve("journal.new");
        this.lock = lock;
        if (Files.notExists(path)) {
            writeDraft(catalog);
            Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
            syncFolder();
        }
        length = JournalFormat.read(path, catalog::replay);
        catalog.buildIndexes();
        Files.deleteIfExists(draft);
        file = new RandomAccessFile(path.toFile(), "rw");
        try {
            file.setLength(length);
            markLength();
        } catch (IOException failure) {
            file.close();
            throw failure;
        }
    }

    /** Takes the folder and loads its data into an empty catalog. */
    public static Journal open(Path folder, Catalog catalog) {
        try {
            FolderLock lock = FolderLock.take(folder);
            try {
                return new Journal(folder, lock, catalog);
            } catch (IOException | RuntimeException | Error failure) {
                lock.close();
                throw failure;
            }
        } catch (IOException failure) {
            throw new StartupFailure(
                    "Cannot use the data folder " + folder + " ("
                            + failure.getClass().getSimpleName() + ": " + failure.getMessage()
                            + "). Check that it is a folder that you may write to, on a disk with free space.",
                    failure);
        } catch (OutOfMemoryError tooMuch) {
            catalog.clear();
            throw new StartupFailure(
                    "The data in " + folder + " does not fit in the heap. Raise it with -Xmx.", tooMuch);
        }
    }

    static BsonWriter newFrame() {
        return new BsonWriter(4096).raw(new byte[JournalFormat.FRAME_HEADER], 0, JournalFormat.FRAME_HEADER);
    }

    public Path path() {
        return path;
    }

    /** Adds a frame. If that fails, the file is as it was. */
    synchronized void append(BsonWriter frame) throws IOException {
        requireSound();
        JournalFormat.seal(frame);
        try {
            file.write(frame.buffer(), 0, frame.size());
        } catch (IOException failure) {
            try {
                file.setLength(length);
                file.seek(length);
            } catch (IOException stuck) {
                broken = stuck;
            }
            throw failure;
        }
        length += frame.size();
        appended.incrementAndGet();
    }

    /** Returns once everything appended so far is on disk. Threads that wait together share one flush. */
    public void sync() throws IOException {
        long wanted = appended.get();
        if (synced >= wanted) {
            return;
        }
        synchronized (syncing) {
            if (synced < wanted) {
                requireSound();
                long reached = appended.get();
                try {
                    file.getFD().sync();
                } catch (IOException failure) {
                    // The system may have dropped the pages, so a second flush that succeeds would prove nothing.
                    broken = failure;
                    throw failure;
                }
                synced = reached;
            }
        }
    }

    private void requireSound() throws IOException {
        IOException failure = broken;
        if (failure != null) {
            throw new IOException(
                    "the disk failed earlier with \"" + failure.getMessage() + "\"; restart the server", failure);
        }
    }

    public synchronized boolean hasOutgrown(Catalog catalog) {
        return length > Math.max(SMALL, compactAgainAt) && length > MOST_GROWTH * catalog.bytes() && broken == null;
    }

    /** Swaps in a snapshot if the file has outgrown its data. If that fails, the old file goes on. */
    public void compactIfDue(Catalog catalog) {
        if (hasOutgrown(catalog)) {
            compact(catalog);
        }
    }

    /** Compacts if anything was replaced or deleted, so that the file no longer holds it. Nothing may be written meanwhile. */
    public void dropLeftovers(Catalog catalog) {
        if (catalog.hasLeftovers() && broken == null) {
            compact(catalog);
        }
    }

    private void compact(Catalog catalog) {
        try {
            writeDraft(catalog);
            synchronized (syncing) {
                swap();
            }
            compactAgainAt = 0;
            catalog.clearLeftovers();
        } catch (IOException failure) {
            compactAgainAt = length + length / 4;
            LOG.warn(
                    "Could not compact {}: {}. No data is lost, but the file still holds what was deleted. Free some disk space.",
                    path,
                    failure.getMessage());
        }
    }

    /** Closes the old file first, because Windows will not replace an open one. */
    private void swap() throws IOException {
        IOException unmoved = null;
        try {
            file.close();
            try {
                Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
            } catch (IOException failure) {
                unmoved = failure;
            }
            file = new RandomAccessFile(path.toFile(), "rw");
            length = file.length();
            file.seek(length);
            syncFolder();
        } catch (IOException failure) {
            broken = failure;
            throw failure;
        }
        if (unmoved != null) {
            throw unmoved;
        }
    }

    private void writeDraft(Catalog catalog) throws IOException {
        try (RandomAccessFile out = new RandomAccessFile(draft.toFile(), "rw")) {
            out.setLength(0);
            out.write(JournalFormat.header(0));
            catalog.snapshot(frame -> {
                JournalFormat.seal(frame);
                out.write(frame.buffer(), 0, frame.size());
            });
            out.seek(0);
            out.write(JournalFormat.header(out.length()));
            out.getFD().sync();
        } catch (IOException failure) {
            Files.deleteIfExists(draft);
            throw failure;
        }
    }

    private void syncFolder() throws IOException {
        // Windows cannot open a folder, and has no such flush.
        if (path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel folder = FileChannel.open(path.toAbsolutePath().getParent())) {
                folder.force(true);
            }
        }
    }

    /** Notes how long the file is, so that a copy that has lost its end is not taken for one left by a crash. */
    private void markLength() throws IOException {
        file.getFD().sync();
        file.seek(0);
        file.write(JournalFormat.header(length));
        file.seek(length);
    }

    @Override
    public void close() {
        RandomAccessFile last = file;
        try (lock;
                last) {
            if (broken == null) {
                markLength();
            }
        } catch (IOException failure) {
            LOG.warn(
                    "Could not close {} cleanly: {}. Acknowledged writes are already on disk.",
                    path,
                    failure.getMessage());
        }
    }
}
