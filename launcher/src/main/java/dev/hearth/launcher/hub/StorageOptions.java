package dev.hearth.launcher.hub;

import dev.hearth.cache.hub.HubOptions;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of a process that holds the team's entries. */
final class StorageOptions {
    /** For the entries, their backups, and the indexes and batches around them. */
    private static final int HEAP_PER_ENTRY_BYTE = 3;

    private static final int MOST_DAYS = 3650;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Where entries and tokens are kept (default: ~/.hearth/hub).")
    Path dataDir = Path.of(System.getProperty("user.home"), ".hearth", "hub");

    @Option(
            names = "--max-memory",
            paramLabel = "MB",
            description = "The most of entries that this member owns (default: 512, if the heap has room).")
    @Nullable
    Integer maxMegabytes;

    @Option(
            names = "--expire-days",
            paramLabel = "DAYS",
            description = "How long an unread entry is kept (default: 30).")
    int expireDays = 30;

    /** Held, so that the lock on it is too. */
    private @Nullable FileChannel lockFile;

    /** Checks the flags, and takes the data folder for this process. */
    HubOptions claim() {
        long room = (Runtime.getRuntime().maxMemory() >> 20) / HEAP_PER_ENTRY_BYTE;
        int megabytes = maxMegabytes == null ? (int) Math.min(512, room) : maxMegabytes;
        if (megabytes < 1 || megabytes > room) {
            throw new DiagnosticException(
                    "--max-memory",
                    "this heap has room for 1 to " + room + " MB of entries",
                    "give a number in that range, or a heap of three times as much with HEARTH_JAVA_OPTIONS=-Xmx….");
        }
        if (expireDays < 1 || expireDays > MOST_DAYS) {
            throw new DiagnosticException(
                    "--expire-days", expireDays + " is out of range", "give 1 to " + MOST_DAYS + ".");
        }
        lock();
        String token =
                System.getenv().getOrDefault("HEARTH_HUB_ADMIN_TOKEN", "").strip();
        return new HubOptions(
                dataDir.toAbsolutePath(), megabytes, Duration.ofDays(expireDays), token.isEmpty() ? null : token);
    }

    private void lock() {
        try {
            lockFile = FileChannel.open(
                    Files.createDirectories(dataDir).resolve("lock"),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE);
            if (lockFile.tryLock() == null) {
                throw new DiagnosticException(
                        dataDir.toString(), "another hub is using this folder", "give each member its own --data-dir.");
            }
        } catch (IOException e) {
            throw new DiagnosticException(dataDir.toString(), "cannot write here: " + e, "name a writable --data-dir.");
        }
    }
}
