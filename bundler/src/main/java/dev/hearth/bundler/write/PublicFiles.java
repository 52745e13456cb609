package dev.hearth.bundler.write;

import static java.util.Objects.requireNonNull;

import dev.hearth.bundler.files.OutputFile;
import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.SecretFiles;
import dev.hearth.protocol.module.Reads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The files of the public folder, which are copied as they are. */
public final class PublicFiles {
    private PublicFiles() {}

    /** Without what an earlier build has left there, where the output's folder lies inside it. */
    public static List<OutputFile> list(Services services, Path outputFolder) throws IOException {
        Path publicDir = services.settings().page().publicDir();
        if (publicDir == null || !services.options().copyPublicDir()) {
            return List.of();
        }
        services.noteReads(List.of(publicDir));
        if (!Files.isDirectory(publicDir)) {
            return List.of();
        }
        List<OutputFile> files = new ArrayList<>();
        try (Stream<Path> all = Files.walk(publicDir, java.nio.file.FileVisitOption.FOLLOW_LINKS)) {
            for (Path path : all.filter(path -> !outputFolder.startsWith(publicDir) || !path.startsWith(outputFolder))
                    .sorted()
                    .toList()) {
                String name = FilePaths.relative(publicDir, path);
                if (Files.isDirectory(path)) {
                    services.noteReads(new Reads(List.of(), List.of(path)));
                } else if (Files.isRegularFile(path) && isPublishable(path, services)) {
                    services.noteReads(List.of(path));
                    files.add(new OutputFile(name, new OutputFile.Copy(path), OutputFile.describeAsset(name, "")));
                }
            }
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
        return files;
    }

    private static boolean isPublishable(Path file, Services services) throws IOException {
        boolean isSecret = SecretFiles.holdsSecrets(file.toRealPath());
        if (isSecret && !FilePaths.slashed(file).contains("/.git/")) {
            services.terminal()
                    .warnOnce(services.nameOf(file) + " looks like a secret, so it is left out."
                            + " Fix: if it is meant for everyone, copy it after the build.");
        }
        return !isSecret;
    }
}
