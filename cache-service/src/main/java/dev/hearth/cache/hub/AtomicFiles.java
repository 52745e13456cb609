package dev.hearth.cache.hub;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Writes a file so that a crash leaves either the old one or the new one. */
final class AtomicFiles {
    private AtomicFiles() {}

    static void write(Path file, byte[] bytes) {
        try {
            Path folder = Files.createDirectories(FilePaths.folderOf(file));
            // A temporary file is readable by its owner alone, and stays so.
            Path draft = Files.createTempFile(folder, "draft", ".tmp");
            try {
                try (FileChannel out = FileChannel.open(draft, StandardOpenOption.WRITE)) {
                    Channels.newOutputStream(out).write(bytes);
                    out.force(true);
                }
                // Windows refuses to rename a file that is still open.
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
                syncNames(folder);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw new DiagnosticException(
                    file.toString(), "cannot write: " + e, "free some space, or name a writable --data-dir.");
        }
    }

    /** Without this, a power cut could undo the rename. */
    private static void syncNames(Path folder) {
        try (FileChannel names = FileChannel.open(folder, StandardOpenOption.READ)) {
            names.force(true);
        } catch (IOException unsupported) {
            // Windows cannot open a folder as a file, and NTFS journals the rename itself.
        }
    }
}
