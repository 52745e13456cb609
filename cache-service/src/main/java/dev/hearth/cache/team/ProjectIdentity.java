package dev.hearth.cache.team;

import dev.hearth.cache.store.StoredEntry;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.List;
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
     * Of the name in {@code package.json}, which is the same in every checkout. It only steers what is fetched ahead,
     * so projects that share a name, or have none, lose nothing but bandwidth. It reads the disk.
     */
    Digest digest() {
        try {
            String text = TextFiles.read(folder.resolve("package.json"), "package.json")
                    .orElse("{}");
            return Digest.ofParts("project", String.valueOf(new JsonObject(text).getValue("name")));
        } catch (DiagnosticException | DecodeException broken) {
            return Digest.ofParts("project");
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
