package dev.hearth.bundler.plugins;

import dev.hearth.bundler.files.Code;
import dev.hearth.bundler.files.FileNames;
import dev.hearth.bundler.files.OutputFile;
import dev.hearth.bundler.graph.BuildGraph;
import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.ScriptMessages.Entry;
import dev.hearth.protocol.settings.BuildOptions;
import dev.hearth.protocol.settings.PluginSettings;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The hooks that only a build runs. The other side, {@code script-host/build/hooks.js}, is asked only if it has work.
 */
public final class OutputHooks {
    private static final String SUBJECT = "the build";

    private final Services services;
    private final boolean hasPlugins;
    private final Set<String> wanted = new HashSet<>();
    private final List<EmittedChunk> emittedChunks = new ArrayList<>();
    private final Map<String, String> emittedAssets = new HashMap<>();

    private final Map<String, String> replacedStyles = new LinkedHashMap<>();
    private final Map<String, String> addedStyles = new LinkedHashMap<>();

    /** A module that a plugin wants as a file of its own. */
    public record EmittedChunk(
            String reference,
            BuildModule module,
            String title,
            @Nullable String fileName) {}

    public OutputHooks(Services services) {
        this.services = services;
        this.hasPlugins = services.settings().plugins().has(PluginSettings.Feature.SERVER);
    }

    public void start() {
        if (hasPlugins) {
            call(Entry.BUILD_STARTED, new JsonObject())
                    .getJsonArray("wanted")
                    .forEach(name -> wanted.add(name.toString()));
        }
    }

    /** Has {@code moduleParsed} called as the graph loads. */
    public void follow(BuildGraph graph) {
        if (wanted.contains("parsed")) {
            graph.onParsed(modules -> call(
                    Entry.BUILD_PARSED,
                    JsonObject.of(
                            "modules",
                            new JsonArray(modules.stream()
                                    .map(module -> infoOf(module).put("code", module.code()))
                                    .toList()))));
        }
    }

    /** The {@code pre} hooks, whose additions to a page are built like the rest of it. */
    public String transformSource(Path page, String html) {
        if (!services.settings().plugins().has(PluginSettings.Feature.HTML)) {
            return html;
        }
        String name = services.nameOf(page);
        var request =
                JsonObject.of("html", html, "path", "/" + name, "filename", FilePaths.slashed(page), "stage", "source");
        return services.callPlugins(Entry.TRANSFORM_PAGE, name, request).getString("html");
    }

    /** Adds the chunks that plugins have emitted since the last call, and says whether there were any. */
    public boolean addEmittedChunks(BuildGraph graph) {
        JsonArray fresh =
                hasPlugins ? call(Entry.BUILD_EMITTED, new JsonObject()).getJsonArray("chunks") : new JsonArray();
        for (JsonObject chunk : objects(fresh)) {
            BuildModule module = graph.addEntry(chunk.getString("id"));
            emittedChunks.add(new EmittedChunk(
                    chunk.getString("reference"),
                    module,
                    chunk.getString("name", module.title()),
                    chunk.getString("fileName")));
        }
        return !fresh.isEmpty();
    }

    public void loaded(BuildGraph graph, List<BuildModule> entries) {
        if (!hasPlugins) {
            return;
        }
        var modules = new JsonArray();
        for (BuildModule module : wanted.contains("modules") ? graph.modules() : List.<BuildModule>of()) {
            modules.add(infoOf(module).put("isEntry", entries.contains(module)));
        }
        call(Entry.BUILD_LOADED, JsonObject.of("modules", modules))
                .getJsonObject("assets")
                .forEach(asset ->
                        emittedAssets.put(asset.getKey(), asset.getValue().toString()));
    }

    public List<EmittedChunk> emittedChunks() {
        return emittedChunks;
    }

    /** The name of each, by its reference. */
    public Map<String, String> emittedAssets() {
        return emittedAssets;
    }

    /** {@code emitted} has the names of emitted files, as for {@link #emittedAssets}. */
    public List<OutputFile> render(List<OutputFile> chunks, BuildOptions.Output output, Map<String, String> emitted) {
        if (!wanted.contains("render")) {
            return chunks;
        }
        JsonObject reply = call(Entry.BUILD_RENDER, request(chunks, output, emitted));
        reply.getJsonObject("styles")
                .forEach(sheet ->
                        replacedStyles.put(sheet.getKey(), sheet.getValue().toString()));
        reply.getJsonObject("addedStyles")
                .forEach(sheet ->
                        addedStyles.put(sheet.getKey(), sheet.getValue().toString()));
        List<JsonObject> results = objects(reply.getJsonArray("results"));
        List<OutputFile> rendered = new ArrayList<>();
        for (int i = 0; i < chunks.size(); i++) {
            Code code = chunks.get(i).code();
            for (JsonObject step : objects(results.get(i).getJsonArray("steps"))) {
                code = code.after(step.getString("code"), step.getString("map"));
            }
            rendered.add(chunks.get(i).with(code).salted(results.get(i).getString("salt")));
        }
        return rendered;
    }

    /** Gives the graph the styles that plugins handed to {@code vite:css-post}, and says if there were any. */
    public boolean replaceStyles(BuildGraph graph) {
        boolean hasAny = !replacedStyles.isEmpty() || !addedStyles.isEmpty();
        replacedStyles.forEach((id, css) -> {
            if (!graph.replaceSheet(ModuleId.parse(id), css) && !css.isBlank()) {
                throw new DiagnosticException(
                        id,
                        "a plugin gave vite:css-post styles for this module, which nothing imports",
                        "use the plugin in a mode in which a script imports its stylesheet.");
            }
        });
        addedStyles.forEach((id, css) -> {
            if (!graph.extendSheet(ModuleId.parse(id), css)) {
                throw new DiagnosticException(
                        id,
                        "a plugin added styles after this module, which has none",
                        "import a stylesheet beside it.");
            }
        });
        replacedStyles.clear();
        addedStyles.clear();
        return hasAny;
    }

    /** The other hooks on pages, then {@code generateBundle}. Any file may be changed, renamed, added or taken away. */
    public List<OutputFile> generate(List<OutputFile> files, BuildOptions.Output output, Map<String, String> emitted) {
        if (!hasPlugins) {
            return files;
        }
        JsonObject reply =
                call(Entry.BUILD_GENERATE, request(wanted.contains("bundle") ? files : List.of(), output, emitted));
        List<OutputFile> generated = new ArrayList<>(wanted.contains("bundle") ? List.of() : files);
        for (JsonObject file : objects(reply.getJsonArray("files"))) {
            String name = FileNames.checked(file.getString("fileName"));
            OutputFile before =
                    file.containsKey("index") ? files.get(file.getInteger("index")) : OutputFile.ofText(name, "");
            generated.add(new OutputFile(name, contentOf(file).orElse(before.content()), before.description()));
        }
        return generated;
    }

    public void written(int outputIndex) {
        if (hasPlugins) {
            call(Entry.BUILD_WRITTEN, JsonObject.of("index", outputIndex));
        }
    }

    public void end(@Nullable Diagnostic fault) {
        if (hasPlugins) {
            call(Entry.BUILD_ENDED, JsonObject.of("problem", fault == null ? null : fault.render()));
        }
    }

    private JsonObject call(Entry entry, JsonObject arguments) {
        return services.callPlugins(entry, SUBJECT, arguments);
    }

    private JsonObject request(List<OutputFile> files, BuildOptions.Output output, Map<String, String> emitted) {
        var options = JsonObject.of(
                "dir", output.folder().toString(),
                "format", output.format().name().toLowerCase(Locale.ROOT),
                "name", output.name(),
                "sourcemap", services.options().sourceMaps() != BuildOptions.SourceMaps.NONE);
        return JsonObject.of(
                "options", options,
                "emitted", new JsonObject(new HashMap<>(emitted)),
                "files", new JsonArray(files.stream().map(OutputHooks::toJson).toList()));
    }

    private static JsonObject toJson(OutputFile file) {
        var json = JsonObject.of("fileName", file.name(), "description", file.description());
        return file.content() instanceof OutputFile.Copy copy
                ? json.put("path", copy.file().toString())
                : json.put("text", file.code().text());
    }

    private static Optional<OutputFile.Content> contentOf(JsonObject file) {
        if (file.containsKey("base64")) {
            return Optional.of(
                    new OutputFile.Binary(Bytes.wrap(Base64.getDecoder().decode(file.getString("base64")))));
        }
        return Optional.ofNullable(file.getString("text")).map(text -> new OutputFile.Text(Code.of(text)));
    }

    private static JsonObject infoOf(BuildModule module) {
        return JsonObject.of(
                "id", module.id().toString(),
                "importedIds", idsOf(module.staticImports()),
                "dynamicallyImportedIds", idsOf(module.lazyImports()));
    }

    private static JsonArray idsOf(List<BuildModule> modules) {
        return new JsonArray(modules.stream()
                .map(module -> module.id().toString())
                .distinct()
                .toList());
    }

    private static List<JsonObject> objects(JsonArray array) {
        return array.stream().map(JsonObject.class::cast).toList();
    }
}
