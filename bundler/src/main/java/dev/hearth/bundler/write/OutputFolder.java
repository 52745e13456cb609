package dev.hearth.bundler.write;

import dev.hearth.bundler.bundle.TemporaryFolder;
import dev.hearth.bundler.files.OutputFile;
import dev.hearth.protocol.files.FilePaths;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Replaces what a folder holds, in a way that can be taken back. New files are written beside their places first, so a
 * full disk changes nothing. Then they are renamed into place, pages last, and only then do old files go: whoever
 * serves the folder meanwhile never sees a page without its chunks.
 */
public final class OutputFolder implements AutoCloseable {
    private static final String UNFINISHED = ".hearth-new";

    private final Path folder;
    private final TemporaryFolder backups;
    private final Deque<Undo> journal = new ArrayDeque<>();

    private interface Undo {
        void run() throws IOException;
    }

    public OutputFolder(Path folder) throws IOException {
        this.folder = folder;
        this.backups = TemporaryFolder.create();
    }

    /** The stale files are those to remove. Closing takes it all back, unless it has been {@linkplain #keep kept}. */
    public void write(Collection<OutputFile> files, List<Path> stale) throws IOException {
        List<Path> obstacles = obstaclesAmong(stale, files);
        for (Path old : obstacles) {
            remove(old);
        }
        List<Path> changed = new ArrayList<>();
        for (OutputFile file : files) {
            if (!holdsAlready(file)) {
                changed.add(writeBeside(file));
            }
        }
        changed.sort(Comparator.comparing(path -> path.toString().matches(".*\\.(html|json)")));
        for (Path target : changed) {
            putInPlace(target);
        }
        for (Path old : stale.stream().filter(path -> !obstacles.contains(path)).toList()) {
            remove(old);
        }
    }

    public void keep() {
        journal.clear();
    }

    @Override
    public void close() throws IOException {
        while (!journal.isEmpty()) {
            journal.pop().run();
        }
        backups.close();
    }

    /** A file where a folder will be, one in a folder where a file will be, and one that differs only in case. */
    private List<Path> obstaclesAmong(List<Path> stale, Collection<OutputFile> files) {
        Set<String> targets = new HashSet<>();
        Set<Path> folders = new HashSet<>();
        for (OutputFile file : files) {
            targets.add(caseless(folder.resolve(file.name())));
            folders.addAll(foldersOf(folder.resolve(file.name())));
        }
        return stale.stream()
                .filter(old -> folders.contains(old)
                        || Stream.concat(Stream.of(old), foldersOf(old).stream())
                                .map(OutputFolder::caseless)
                                .anyMatch(targets::contains))
                .toList();
    }

    private static String caseless(Path path) {
        return path.toString().toLowerCase(Locale.ROOT);
    }

    private List<Path> foldersOf(Path file) {
        return Stream.iterate(file.getParent(), parent -> parent != null && !parent.equals(folder), Path::getParent)
                .toList();
    }

    /** An unchanged file keeps its time, which spares whatever uploads or watches the folder. */
    private boolean holdsAlready(OutputFile file) throws IOException {
        Path target = folder.resolve(file.name());
        if (!Files.isRegularFile(target, LinkOption.NOFOLLOW_LINKS)) {
            return false;
        }
        if (file.content() instanceof OutputFile.Copy copy) {
            return Files.mismatch(copy.file(), target) < 0;
        }
        try (InputStream content = file.open()) {
            return Files.size(target) == content.available()
                    && Arrays.equals(Files.readAllBytes(target), content.readAllBytes());
        }
    }

    private Path writeBeside(OutputFile file) throws IOException {
        Path target = folder.resolve(file.name());
        makeFolder(FilePaths.folderOf(target));
        journal.push(() -> Files.deleteIfExists(unfinished(target)));
        try (InputStream content = file.open()) {
            Files.copy(content, unfinished(target), StandardCopyOption.REPLACE_EXISTING);
        }
        return target;
    }

    private void makeFolder(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            makeFolder(FilePaths.folderOf(path));
            Files.createDirectory(path);
            journal.push(() -> path.toFile().delete());
        }
    }

    private void putInPlace(Path target) throws IOException {
        if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
            Path backup =
                    Files.copy(target, nextBackup(), LinkOption.NOFOLLOW_LINKS, StandardCopyOption.COPY_ATTRIBUTES);
            journal.push(() -> Files.move(backup, target, StandardCopyOption.REPLACE_EXISTING));
        } else {
            journal.push(() -> Files.deleteIfExists(target));
        }
        Files.move(unfinished(target), target, StandardCopyOption.ATOMIC_MOVE);
    }

    /** With each folder that this leaves empty. */
    private void remove(Path file) throws IOException {
        if (Files.isSymbolicLink(file) || Files.isRegularFile(file)) {
            Path backup = Files.move(file, nextBackup());
            journal.push(() -> Files.move(
                    backup, Files.createDirectories(FilePaths.folderOf(file)).resolve(file.getFileName())));
            foldersOf(file).stream()
                    .filter(parent -> !Files.isSymbolicLink(parent))
                    .forEach(parent -> parent.toFile().delete());
        }
    }

    private Path nextBackup() {
        return backups.path().resolve(Integer.toString(journal.size()));
    }

    private static Path unfinished(Path target) {
        return target.resolveSibling(target.getFileName() + UNFINISHED);
    }
}
