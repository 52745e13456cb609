package dev.hearth.cache.team;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.cache.store.StoredEntry;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.LocalPaths;
import dev.hearth.protocol.files.PackageFolders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a hub may learn of a checkout, and what it must not. */
final class ProjectIdentity {
    private final Path folder;
    private final List<String> localPaths;

    ProjectIdentity(Path folder, Path home) {
        this.folder = folder;
        this.localPaths = LocalPaths.spellingsOf(folder, home);
    }

    /**
     * Tells the hub whose entries to send ahead. It goes by the name in {@code package.json}, or else the git origin,
     * as both are the same in every checkout. A project with neither is known by this one folder. It reads the disk.
     */
    Digest digest() {
        return name().map(name -> Digest.ofParts("project", name))
                .or(() -> origin().map(origin -> Digest.ofParts("origin", origin)))
                .orElseGet(() -> Digest.ofParts("checkout", folder.toString(), folderIdentity()));
    }

    private Optional<String> name() {
        return PackageFolders.manifestIn(folder).getValue("name") instanceof String name && !name.isBlank()
                ? Optional.of(name)
                : Optional.empty();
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

    private Optional<String> origin() {
        try {
            return GitOrigin.of(folder);
        } catch (DiagnosticException | InvalidPathException broken) {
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
