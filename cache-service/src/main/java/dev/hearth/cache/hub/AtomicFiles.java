package dev.hearth.cache.hub;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes a file so that a crash leaves either the old one or the new one. */
final class AtomicFiles {
    private AtomicFiles() {}

    static void write(Path file, byte[] bytes) {
        try {
            Path folder = Files.createDirectories(FilePaths.folderOf(file));
            // A temporary file is readable by its owner alone, and stays so.
            Path draft = Files.createTempFile(folder, "draft", ".tmp");
            try (var out = new FileOutputStream(draft.toFile())) {
                out.write(bytes);
                out.getFD().sync();
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw new DiagnosticException(
                    file.toString(), "cannot write: " + e, "free some space, or name a writable --data-dir.");
        }
    }
}
