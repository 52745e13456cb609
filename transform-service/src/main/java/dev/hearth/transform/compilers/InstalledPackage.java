package dev.hearth.transform.compilers;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.transform.pipeline.Job;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A package in the project's {@code node_modules}.
 *
 * @param lookups the manifests that were looked for
 */
record InstalledPackage(String name, @Nullable Path folder, String version, List<Path> lookups) {
    /** A provider's own copy comes first. */
    static InstalledPackage find(String name, List<String> providers, Path root) {
        List<Path> lookups = new ArrayList<>();
        Path from = providers.stream()
                .flatMap(provider -> folderOf(provider, root, lookups).stream())
                .findFirst()
                .orElse(root);
        Optional<Path> folder = folderOf(name, from, lookups).or(() -> folderOf(name, root, lookups));
        return new InstalledPackage(
                name,
                folder.orElse(null),
                folder.map(InstalledPackage::versionIn).orElse(""),
                lookups);
    }

    /** @throws DiagnosticException with the command that installs it */
    Path require(Job job) {
        lookups.forEach(job::dependOn);
        if (folder == null) {
            throw new DiagnosticException(
                    job.name(),
                    "this file needs the package " + name + ", which is not installed",
                    "run: " + installCommand(job) + " " + name);
        }
        return folder;
    }

    private static String installCommand(Job job) {
        for (Path folder = job.settings().root(); folder != null; folder = folder.getParent()) {
            for (String lockFile : List.of("pnpm-lock.yaml", "yarn.lock", "bun.lock", "package-lock.json")) {
                if (Files.exists(folder.resolve(lockFile))) {
                    return lockFile.startsWith("package") ? "npm install -D" : lockFile.split("[-.]", 2)[0] + " add -D";
                }
            }
        }
        return "npm install -D";
    }

    private static Optional<Path> folderOf(String name, Path from, List<Path> lookups) {
        for (Path above = from; above != null; above = above.getParent()) {
            Path folder = above.resolve("node_modules").resolve(name);
            lookups.add(folder.resolve("package.json"));
            try {
                if (Files.isRegularFile(folder.resolve("package.json"))) {
                    return Optional.of(folder.toRealPath());
                }
            } catch (IOException justRemoved) {
                return Optional.empty();
            }
        }
        return Optional.empty();
    }

    private static String versionIn(Path folder) {
        Path manifest = folder.resolve("package.json");
        try {
            return String.valueOf(
                    new JsonObject(TextFiles.read(manifest, manifest.toString()).orElse("")).getValue("version"));
        } catch (DecodeException e) {
            throw new DiagnosticException(manifest.toString(), "this is not valid JSON", "install the package again.");
        }
    }
}
