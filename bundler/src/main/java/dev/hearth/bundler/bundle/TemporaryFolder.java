package dev.hearth.bundler.bundle;

import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A folder among the system's temporary files, which goes with all that is in it. */
public record TemporaryFolder(Path path) implements AutoCloseable {
    public static TemporaryFolder create() throws IOException {
        return new TemporaryFolder(Files.createTempDirectory("hearth-build").toRealPath());
    }

    /** It has no folders in it. What cannot be deleted is left to the system. */
    @Override
    public void close() {
        for (File file : requireNonNullElse(path.toFile().listFiles(), new File[0])) {
            file.delete();
        }
        path.toFile().delete();
    }
}
