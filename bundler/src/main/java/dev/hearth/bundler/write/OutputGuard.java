package dev.hearth.bundler.write;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.bundler.files.OutputFile;
import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Decides what a build may remove from a folder, and refuses one that would destroy a source.
 *
 * @param made the files of all its outputs, whose folders may lie inside each other
 * @param startedAtMillis a file that is newer was written by a plugin, for this build
 */
public record OutputGuard(Services services, Supplier<List<Path>> sources, Set<Path> made, long startedAtMillis) {
    private static final String OPTION = "build.outDir";

    /** The files that the folder has and the output lacks, if the folder is to be emptied. */
    public List<Path> staleFiles(Path folder, Collection<OutputFile> files) throws IOException {
        if (!Files.exists(folder)) {
            return List.of();
        }
        Path real = folder.toRealPath();
        boolean empties = isEmptied(real);
        Set<Path> written =
                files.stream().map(file -> real.resolve(file.name())).collect(Collectors.toSet());
        Path publicDir = services.settings().page().publicDir();
        if (empties && publicDir != null && publicDir.startsWith(real)) {
            throw wouldDestroy(publicDir);
        }
        for (Path source : sources.get()) {
            if (source.startsWith(real) && (empties || written.contains(source)) && Files.exists(source)) {
                throw wouldDestroy(source);
            }
        }
        if (!empties) {
            return List.of();
        }
        try (Stream<Path> all = Files.walk(real)) {
            return all.filter(path -> !Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS))
                    .filter(path -> !written.contains(path) && !path.startsWith(real.resolve(".git")))
                    .map(path -> folder.resolve(real.relativize(path)))
                    .filter(path -> !made.contains(path) && path.toFile().lastModified() <= startedAtMillis)
                    .toList();
        }
    }

    private boolean isEmptied(Path real) {
        Boolean asked = services.options().emptyOutDir();
        boolean isInside = real.startsWith(services.root()) && !real.equals(services.root());
        if (asked == null && !isInside) {
            services.terminal()
                    .warnOnce(real + " is not inside the project's root, so its old files are left."
                            + " Fix: to have it emptied, add --emptyOutDir.");
        }
        return requireNonNullElse(asked, isInside);
    }

    private DiagnosticException wouldDestroy(Path source) {
        return new DiagnosticException(
                OPTION,
                "building into this folder would destroy " + services.nameOf(source),
                "choose a folder that holds no source.");
    }
}
