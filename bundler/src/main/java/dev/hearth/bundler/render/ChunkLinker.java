package dev.hearth.bundler.render;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.hearth.bundler.bundle.Chunk;
import dev.hearth.bundler.bundle.Markers;
import dev.hearth.bundler.files.Assets;
import dev.hearth.bundler.files.BuildManifest;
import dev.hearth.bundler.files.Code;
import dev.hearth.bundler.files.OutputFile;
import dev.hearth.bundler.files.Urls;
import dev.hearth.protocol.files.Resources;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.settings.BuildOptions;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.sourcemap.Splice;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.stream.Stream;

/** Puts into one chunk what depends on the names of files: its imports, URLs, and what to preload for a lazy import. */
final class ChunkLinker {
    /** Every browser that has this has the syntax that the modern set is compiled to. The page asks the same. */
    private static final String MODERN_ONLY =
            "if (!import.meta.resolve) throw new Error(\"This browser gets the legacy build.\");";

    private final OutputParts parts;
    private final ChunkSet set;
    private final Chunk chunk;
    private final String name;
    private final String text;
    private final Splice splice;
    private final Set<String> assets = new LinkedHashSet<>();
    private final Set<String> externals = new LinkedHashSet<>();
    private boolean preloads;

    ChunkLinker(OutputParts parts, ChunkSet set, Chunk chunk) {
        this.parts = parts;
        this.set = set;
        this.chunk = chunk;
        this.name = set.nameOf(chunk).orElseThrow();
        this.text = chunk.body().text();
        this.splice = new Splice(text);
    }

    OutputFile link() {
        linkUrls();
        linkPlaceholders();
        linkExternals();
        linkLazyImports();
        for (MatchResult flag : Markers.find(text, Markers.LEGACY, "")) {
            splice.replace(flag.start(), flag.end(), String.valueOf(set.audience() == ChunkSet.Audience.LEGACY));
        }
        JsonObject description = describe();
        BuildOptions.Additions additions = parts.output().additions();
        String head = imports() + parts.services().compute(additions.intro(), description);
        String tail = (preloads ? Resources.text(ChunkLinker.class, "preload.js") : "")
                + parts.services().compute(additions.outro(), description);
        Code code = chunk.body().edited(splice).between(head.isEmpty() ? "" : head + "\n", tail);
        return new OutputFile(name, new OutputFile.Text(code), description);
    }

    private String imports() {
        var line = new StringBuilder(chunk.directives());
        for (Chunk.Import imported : chunk.imports()) {
            set.nameOf(imported.chunk())
                    .ifPresent(file -> line.append("import " + imported.clause() + specifierOf(file) + ";"));
        }
        return line + (set.audience() == ChunkSet.Audience.MODERN ? MODERN_ONLY : "");
    }

    private String specifierOf(String file) {
        String path = Urls.relative(name, file);
        return ScriptText.quote(set.format() == BuildOptions.Format.ES ? UrlPaths.encode(path) : path);
    }

    private void linkUrls() {
        for (MatchResult url : Markers.find(text, Markers.URL, "\\(\"([^\"]*)\"\\)")) {
            String file = UrlPaths.decode(url.group(1)).orElseThrow();
            if (!file.isEmpty()) {
                parts.drafts().want(file);
                assets.add(file);
            }
            splice.replace(url.start(), url.end(), parts.urls().expressionFrom(name, file));
        }
    }

    /** They stand inside strings, which esbuild prints in double quotes. */
    private void linkPlaceholders() {
        if (!text.contains("__VITE_ASSET__")) {
            return;
        }
        for (MatchResult placeholder :
                Assets.PLACEHOLDER.matcher(text).results().toList()) {
            String file = parts.assets().emittedFile(placeholder);
            String url = parts.urls().expressionFrom(name, file);
            assets.add(file);
            String inString = url.startsWith("\"") ? url.substring(1, url.length() - 1) : "\" + " + url + " + \"";
            splice.replace(
                    placeholder.start(), placeholder.end(), inString + requireNonNullElse(placeholder.group(2), ""));
        }
    }

    private void linkExternals() {
        for (MatchResult external : Markers.find(text, Markers.EXTERNAL, "([^\"\\n]*)")) {
            String specifier = parts.output().paths().getOrDefault(external.group(1), external.group(1));
            if (!text.startsWith("import(\"", external.start() - "import(\"".length())) {
                externals.add(specifier);
            }
            splice.replace(external.start(), external.end(), specifier);
        }
    }

    private void linkLazyImports() {
        Set<Chunk> loaded = chunk.closure();
        for (MatchResult call : Markers.find(text, "import(\"", "(\\./[\\w.-]+)\"\\)")) {
            Chunk lazy = chunk.lazyImports().get(call.group(1));
            if (lazy != null) {
                splice.replace(call.start(), call.end(), lazyImport(lazy, loaded));
            }
        }
    }

    private String lazyImport(Chunk lazy, Set<Chunk> loaded) {
        String specifier = specifierOf(set.nameOf(lazy).orElseThrow());
        if (set.format() == BuildOptions.Format.CJS) {
            return "Promise.resolve().then(() => require(" + specifier + "))";
        }
        BuildOptions options = parts.services().options();
        List<Chunk> needed =
                lazy.closure().stream().filter(other -> !loaded.contains(other)).toList();
        List<String> sheets = parts.stylesheets().filesOf(needed);
        boolean hintsScripts = options.modulePreload() && set.audience() != ChunkSet.Audience.LEGACY;
        List<String> scripts = hintsScripts ? set.namesOf(needed) : List.of();
        if (options.library() != null || (sheets.isEmpty() && scripts.size() < 2)) {
            return "import(" + specifier + ")";
        }
        preloads = true;
        return "__hearthPreload(" + listOf(sheets) + ", " + listOf(scripts) + ").then(() => import(" + specifier + "))";
    }

    private String listOf(List<String> files) {
        return files.stream()
                .map(file -> parts.urls().expressionFrom(name, file))
                .collect(joining(", ", "[", "]"));
    }

    private JsonObject describe() {
        var modules = new JsonObject();
        boolean hasPlugins = parts.services().settings().plugins().has(PluginSettings.Feature.SERVER);
        chunk.lengths().forEach((module, length) -> {
            var rendered = JsonObject.of(
                    "renderedLength", length, "originalLength", module.code().length());
            modules.put(module.id().toString(), hasPlugins ? rendered.put("code", chunk.codeOf(module)) : rendered);
        });
        List<Chunk> imported = chunk.imports().stream().map(Chunk.Import::chunk).toList();
        // A chunk that needs no file leaves its styles to those that import it.
        List<String> sheets = parts.stylesheets()
                .filesOf(chunk.closure().stream()
                        .filter(other -> other == chunk || !other.needsFile())
                        .toList());
        sheets.forEach(sheet -> assets.addAll(parts.stylesheets().assetsOf(sheet)));
        JsonObject description = ChunkSet.describe(chunk, parts.services())
                .put("modules", modules)
                .put(OutputParts.HASHBANG, chunk.hashbang())
                .put(
                        "imports",
                        new JsonArray(Stream.concat(set.namesOf(imported).stream(), externals.stream())
                                .toList()))
                .put(
                        "dynamicImports",
                        new JsonArray(set.namesOf(chunk.lazyImports().values())))
                .put(
                        "viteMetadata",
                        JsonObject.of(
                                "importedCss",
                                new JsonArray(sheets),
                                "importedAssets",
                                new JsonArray(List.copyOf(assets))));
        if (set.audience() == ChunkSet.Audience.LEGACY && chunk.facade() != null) {
            description.put(BuildManifest.SOURCE, ChunkSet.forLegacy(description.getString(BuildManifest.SOURCE)));
        }
        return description;
    }
}
