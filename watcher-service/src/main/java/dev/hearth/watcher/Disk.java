package dev.hearth.watcher;

import static java.util.stream.Collectors.toSet;

import dev.hearth.protocol.files.FilePaths;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;

/** Small questions to any file system. The machine's own is asked through java.io, which a cold JVM runs faster. */
final class Disk {
    private static final FileSystem OWN = FileSystems.getDefault();
    private static final boolean OWN_IS_UNIX = OWN.getSeparator().equals("/");

    private Disk() {}

    /** Tells whether files there have an inode and a change time, which no program can set back. */
    static boolean hasChangeTimes(Path path) {
        return OWN_IS_UNIX && isOwn(path);
    }

    static boolean exists(Path path) {
        return isOwn(path) ? path.toFile().exists() : Files.exists(path);
    }

    /** Gives no names for a folder that cannot be listed. */
    static Set<String> namesIn(Path folder) {
        if (isOwn(folder)) {
            String[] listed = folder.toFile().list();
            return listed == null ? Set.of() : new HashSet<>(Arrays.asList(listed));
        }
        try (Stream<Path> listed = Files.list(folder)) {
            return listed.map(path -> String.valueOf(path.getFileName())).collect(toSet());
        } catch (IOException | UncheckedIOException unlisted) {
            return Set.of();
        }
    }

    /** A name whose folded form is not among these is missing, whether or not the file system ignores case. */
    static Set<String> fold(Set<String> names) {
        Set<String> folded = new HashSet<>(names.size() * 2);
        for (String name : names) {
            folded.add(FilePaths.fold(name));
        }
        return folded;
    }

    static String foldedName(Path path) {
        return FilePaths.fold(String.valueOf(path.getFileName()));
    }

    static boolean isInPackages(Path path) {
        for (Path name : path) {
            if (name.toString().equals("node_modules")) {
                return true;
            }
        }
        return false;
    }

    private static boolean isOwn(Path path) {
        return path.getFileSystem().equals(OWN);
    }
}
