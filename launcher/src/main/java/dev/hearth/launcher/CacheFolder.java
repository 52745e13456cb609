package dev.hearth.launcher;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.bundler.saved.SavedBuild;
import dev.hearth.protocol.cache.CacheMessages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;

/** Keeps a cache that lies inside a project out of Git, and so out of what Tailwind scans for classes. */
final class CacheFolder {
    private CacheFolder() {}

    /** A folder that holds other things is not Hearth's to hide. */
    static void prepare(Path folder) {
        Set<String> own = Set.of("entries", "config", "graph", "page", SavedBuild.FOLDER, CacheMessages.PURGE_MARK);
        if (own.containsAll(Arrays.asList(requireNonNullElse(folder.toFile().list(), new String[0])))) {
            try {
                Files.writeString(Files.createDirectories(folder).resolve(".gitignore"), "*\n");
            } catch (IOException e) {
                // The cache says so itself when it cannot write there.
            }
        }
    }
}
