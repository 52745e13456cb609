package dev.hearth.cache.team;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.cache.store.StoredEntry;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What a hub may learn of a checkout, and what it must not. */
final class ProjectIdentity {
    private final Path folder;
    private final List<String> localPaths;

    ProjectIdentity(Path folder, Path home) {
        this.folder = folder;
        // A path of one name, such as /app in a container, tells nothing and is common in ordinary code.
        this.localPaths = Stream.of(folder, home)
                .filter(path -> path.getNameCount() > 1)
                .flatMap(path -> Stream.of(
                        FilePaths.slashed(path),
                        path.toString(),
                        path.toString().replace("\\", "\\\\")))
                .distinct()
                .toList();
    }

    /**
     * Tells the hub whose entries to send ahead. It goes by the name in {@code package.json}, or else the git origin,
     * as both are the same in every checkout. A project with neither is known by this one folder. It reads the disk.
     */
    Digest digest() {
        return attempt(this::name)
                .map(name -> Digest.ofParts("project", name))
                .or(() -> attempt(() -> GitOrigin.of(folder)).map(origin -> Digest.ofParts("origin", origin)))
                .orElseGet(() -> Digest.ofParts("checkout", folder.toString(), folderIdentity()));
    }

    private Optional<String> name() {
        return TextFiles.read(folder.resolve("package.json"), "package.json")
                .map(text -> new JsonObject(text).getValue("name") instanceof String name ? name : "")
                .filter(name -> !name.isBlank());
    }

    /** The path alone would not do: every container has its project in /app. */
    private String folderIdentity() {
        try {
            var attributes = Files.readAttributes(folder, BasicFileAttributes.class);
            return String.valueOf(requireNonNullElse(attributes.fileKey(), attributes.creationTime()));
        } catch (IOException gone) {
            return "";
        }
    }

    private static Optional<String> attempt(Supplier<Optional<String>> read) {
        try {
            return read.get();
        } catch (DiagnosticException | DecodeException | InvalidPathException broken) {
            return Optional.empty();
        }
    }

    /** No built-in step writes such a path, but a compiler or a cached plugin might. */
    boolean isFreeOfLocalPaths(StoredEntry stored) {
        CacheEntry entry = stored.entry();
        return Stream.concat(
                        Stream.of(
                                entry.key().path(),
                                entry.code(),
                                entry.sourceMap().text(),
                                entry.details().text()),
                        entry.facts().stream().map(FileFact::path))
                .noneMatch(text -> localPaths.stream().anyMatch(text::contains));
    }
}
