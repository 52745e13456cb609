package dev.hearth.bundler.graph;

import dev.hearth.bundler.services.Services;
import dev.hearth.linking.interop.Interop;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.Glob;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the {@code package.json} above a file tells a bundler. */
public final class Manifests {
    private final Services services;
    private final Map<String, Manifest> byFolder = new HashMap<>();

    /** With no globs, every file may have side effects. */
    private record Manifest(
            String folder, JsonObject fields, @Nullable List<Glob> sideEffects, boolean isModule) {}

    Manifests(Services services) {
        this.services = services;
    }

    /** False if the module may be dropped where nothing of it is used. A stylesheet never may. */
    public boolean hasSideEffects(BuildModule module) {
        ModuleId id = module.id();
        boolean isStyle =
                FileKinds.STYLES.contains(id.extension()) || id.query().contains("type=style");
        if (!id.isFile() || (module.isCompiled() ? module.appliesStyles() : isStyle)) {
            return true;
        }
        String path = id.path();
        Manifest manifest = above(path);
        return manifest.sideEffects() == null
                || manifest.sideEffects().stream()
                        .anyMatch(glob ->
                                glob.matches(path.substring(manifest.folder().length() + 1)));
    }

    /** Whether it is a package's file that Node would run as a module, and so expects Node's view of CommonJS. */
    public boolean isNodeModule(ModuleId id) {
        return id.isInPackage() && isModuleToNode(id);
    }

    boolean isModuleToNode(ModuleId id) {
        return Interop.isNodeModule(id, () -> above(id.path()).isModule());
    }

    boolean isOptionalPeer(ModuleId importer, String specifier) {
        String name = specifier.replaceFirst("^((?:@[^/]*/)?[^/]*).*", "$1");
        return above(importer.path()).fields().getValue("peerDependenciesMeta") instanceof JsonObject peers
                && peers.getValue(name) instanceof JsonObject peer
                && Boolean.TRUE.equals(peer.getValue("optional"));
    }

    private Manifest above(String path) {
        String folder = path.substring(0, Math.max(0, path.lastIndexOf('/')));
        Manifest known = byFolder.get(folder);
        if (known == null) {
            known = read(folder);
            byFolder.put(folder, known);
        }
        return known;
    }

    /** A manifest with no name often only sets the type for one folder of a package. */
    private Manifest read(String folder) {
        Path file = Path.of(folder + "/package.json");
        if (file.isAbsolute()) {
            services.noteReads(List.of(file));
        }
        Optional<JsonObject> own = fieldsOf(file);
        JsonObject fields = own.orElseGet(JsonObject::new);
        boolean isModule = "module".equals(fields.getValue("type"));
        boolean isTop = folder.indexOf('/') < 0 || folder.endsWith("/node_modules");
        if (isTop || fields.containsKey("name") || fields.containsKey("sideEffects")) {
            return new Manifest(folder, fields, globsOf(fields.getValue("sideEffects")), isModule);
        }
        Manifest outer = above(folder);
        return own.isEmpty() ? outer : new Manifest(outer.folder(), outer.fields(), outer.sideEffects(), isModule);
    }

    /** The resolver has reported a broken one wherever that matters. */
    private static Optional<JsonObject> fieldsOf(Path file) {
        try {
            return TextFiles.read(file, "package.json").map(JsonObject::new);
        } catch (DecodeException | DiagnosticException broken) {
            return Optional.empty();
        }
    }

    private static @Nullable List<Glob> globsOf(@Nullable Object sideEffects) {
        if (!(sideEffects instanceof JsonArray patterns)) {
            return Boolean.FALSE.equals(sideEffects) ? List.of() : null;
        }
        try {
            return patterns.stream()
                    .map(String::valueOf)
                    .map(pattern ->
                            new Glob(pattern.contains("/") ? pattern.replaceFirst("^\\./", "") : "**/" + pattern))
                    .toList();
        } catch (IllegalArgumentException malformed) {
            return null;
        }
    }
}
