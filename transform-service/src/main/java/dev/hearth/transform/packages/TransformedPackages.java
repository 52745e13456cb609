package dev.hearth.transform.packages;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.engines.esbuild.BuildPlugin;
import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.PackageSettings;
import dev.hearth.transform.glob.GlobImports;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import io.vertx.core.Future;
import io.vertx.core.json.Json;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The way to a bundle whose files are changed first: by the plugins of {@code optimizeDeps}, or because they hold
 * {@code import.meta.glob}. Every file passes through Hearth, so it is taken only when it must be.
 */
final class TransformedPackages implements BuildPlugin {
    static final String GLOB = "import.meta.glob(";

    private static final String VIRTUAL = "plugin";

    private final PackageImports imports;
    private final Esbuild esbuild;
    private final Job job;
    private final PackageSettings.@Nullable Hooks hooks;
    private final Map<Path, FileFact.Kind> listings = new HashMap<>();

    TransformedPackages(PackageImports imports, Esbuild esbuild, Job job) {
        this.imports = imports;
        this.esbuild = esbuild;
        this.job = job;
        this.hooks = job.settings().packages().hooks();
    }

    /** The folders that globs have listed. */
    Map<Path, FileFact.Kind> listings() {
        return listings;
    }

    @Override
    public Optional<String> resolveFilter() {
        return Optional.of(".");
    }

    @Override
    public Optional<String> loadFilter() {
        return Optional.of(".");
    }

    @Override
    public Future<Optional<Target>> resolve(Import request) {
        if (hooks == null || isEntryFile(request)) {
            return imports.resolve(request);
        }
        return call(hooks.resolve(), JsonArray.of(request.specifier(), idOf(request.importer(), request.namespace())))
                .compose(found -> {
                    if (found.isEmpty()) {
                        return imports.resolve(request);
                    }
                    String id = found.getString("id");
                    if (Boolean.TRUE.equals(found.getValue("external"))) {
                        return Future.succeededFuture(Optional.of(Target.external(id)));
                    }
                    boolean isFile = ModuleId.parse(id).isFile() && Files.isRegularFile(Path.of(id));
                    return Future.succeededFuture(
                            Optional.of(isFile ? Target.file(Path.of(id)) : Target.in(VIRTUAL, UrlPaths.encode(id))));
                });
    }

    @Override
    public Future<Optional<Contents>> load(Load request) {
        boolean isFile = request.namespace().equals(FILE_NAMESPACE);
        if (!isFile && !request.namespace().equals(VIRTUAL)) {
            return imports.load(request);
        }
        String id = idOf(request.path(), request.namespace());
        Future<JsonObject> hooked =
                hooks == null ? Future.succeededFuture(new JsonObject()) : call(hooks.load(), JsonArray.of(id));
        return hooked.compose(loaded -> {
            Path file = isFile ? Path.of(id) : job.settings().root().resolve("index.js");
            String code = loaded.isEmpty()
                    ? TextFiles.readBytes(file, id)
                            .map(TextFiles::decodeLoosely)
                            .orElse("")
                    : loaded.getString("code");
            if (loaded.isEmpty() && !code.contains(GLOB)) {
                return Future.succeededFuture(Optional.empty());
            }
            String extension = FilePaths.extension(id);
            String loader = requireNonNullElse(
                    loaded.getString("loader"), extension.matches("tsx?|jsx|json") ? extension : "js");
            return withGlobsExpanded(code, loader, file)
                    .map(text -> Optional.of(new Contents(Bytes.of(text), loader, FilePaths.folderOf(file))));
        });
    }

    private Future<String> withGlobsExpanded(String code, String loader, Path file) {
        if (!code.contains(GLOB)) {
            return Future.succeededFuture(code);
        }
        Job own = job.sibling(ModuleId.of(file));
        return esbuild.transform(code, List.of("--loader=" + loader))
                .compose(printed -> new GlobImports().run(Source.of(printed.code(), "js"), own))
                .onSuccess(expanded ->
                        own.reads().folders().forEach(folder -> listings.put(folder, FileFact.Kind.LISTING)))
                .map(Source::code);
    }

    /** What is injected comes as an entry point too, and may be a plugin's module. */
    private static boolean isEntryFile(Import request) {
        return request.kind().equals("entry-point") && new File(request.specifier()).exists();
    }

    private static String idOf(String path, String namespace) {
        return namespace.equals(VIRTUAL) ? UrlPaths.decode(path).orElse(path) : path;
    }

    private Future<JsonObject> call(String handle, JsonArray arguments) {
        return job.session()
                .bus()
                .request(ConfigMessages.CALL, new ConfigMessages.Call(handle, arguments.encode()))
                .map(returned ->
                        Json.decodeValue(returned.json()) instanceof JsonObject answer ? answer : new JsonObject());
    }
}
