package dev.hearth.gateway.site;

import dev.hearth.gateway.graph.ModuleGraph;
import dev.hearth.gateway.guard.FileGate;
import dev.hearth.gateway.link.ModuleUrls;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.settings.Settings;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Says what a URL stands for. Every route that can show a file's text asks here, and so passes the gate. */
public final class Locator {
    private final Settings settings;
    private final ModuleUrls urls;
    private final FileGate gate;
    private final ModuleGraph graph;

    /** What is at a URL. */
    public sealed interface Location {}

    /** A file in the public folder, which is always sent as it is. */
    public record PublicFile(Path file) implements Location {}

    /** A file of the project by its real path, or a module that only the graph knows. */
    public record Source(ModuleId id) implements Location {}

    public record Forbidden() implements Location {}

    public record Absent() implements Location {}

    Locator(Settings settings, ModuleUrls urls, FileGate gate, ModuleGraph graph) {
        this.settings = settings;
        this.urls = urls;
        this.gate = gate;
        this.graph = graph;
    }

    /** The path is decoded, and below the base. */
    public Location locate(String path, String rawQuery) {
        for (String spelling : UrlPaths.spellings(path)) {
            Location location = locateExactly(spelling, rawQuery);
            if (!(location instanceof Absent)) {
                return location;
            }
        }
        return new Absent();
    }

    private Location locateExactly(String path, String rawQuery) {
        try {
            ModuleId id = urls.idOf(path, rawQuery);
            // Projects that came from other tools often keep their old page as public/index.html.
            boolean isOwnPage = id.isFile()
                    && id.extension().equals("html")
                    && id.file().toFile().isFile();
            Optional<Location> inPublic = isImport(rawQuery) || isOwnPage ? Optional.empty() : inPublicFolder(path);
            return inPublic.orElseGet(() -> inProject(id));
        } catch (InvalidPathException noSuchName) {
            return new Absent();
        }
    }

    /** For a URL as modules are known by: encoded, with its base and query. */
    public Optional<ModuleId> moduleAt(String url) {
        ModuleId parts = ModuleId.parse(url);
        return UrlPaths.decode(parts.path())
                .flatMap(urls::withoutBase)
                .flatMap(path -> sourceAt(path, parts.query()).or(() -> withExtension(path, parts.query())));
    }

    /** What a computed import means by a path that has no extension, or names a folder. */
    public Optional<ModuleId> withExtension(String path, String rawQuery) {
        return Stream.of("", "/index")
                .flatMap(index -> settings.resolve().extensions().stream().map(extension -> path + index + extension))
                .flatMap(candidate -> sourceAt(candidate, rawQuery).stream())
                .findFirst();
    }

    private Optional<ModuleId> sourceAt(String path, String rawQuery) {
        return locate(path, rawQuery) instanceof Source source ? Optional.of(source.id()) : Optional.empty();
    }

    public static boolean isImport(String rawQuery) {
        return new ModuleId("", rawQuery).has("import");
    }

    private Optional<Location> inPublicFolder(String path) {
        Path folder = settings.page().publicDir();
        if (folder == null) {
            return Optional.empty();
        }
        Path file = folder.resolve("." + path).normalize();
        return Optional.of(file)
                .filter(candidate ->
                        candidate.startsWith(folder) && candidate.toFile().isFile())
                .flatMap(FileGate::realPath)
                .map(real -> gate.allows(real) ? new PublicFile(real) : new Forbidden());
    }

    private Location inProject(ModuleId id) {
        Optional<Path> real =
                id.isFile() && id.file().toFile().isFile() ? FileGate.realPath(id.file()) : Optional.empty();
        if (real.isEmpty()) {
            boolean isOwn = id.path().equals(BuiltIns.REACT_REFRESH);
            return isOwn || graph.find(id).isPresent() ? new Source(id) : new Absent();
        }
        if (!gate.allows(real.get())) {
            return new Forbidden();
        }
        return new Source(
                settings.resolve().preserveSymlinks()
                        ? id
                        : ModuleId.of(real.get()).withQuery(id.query()));
    }
}
