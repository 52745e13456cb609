package dev.hearth.plugin.config;

import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.settings.BuildOptions;
import dev.hearth.protocol.settings.BuildOptions.Computed;
import dev.hearth.protocol.settings.BuildOptions.Externals;
import dev.hearth.protocol.settings.BuildOptions.Input;
import dev.hearth.protocol.settings.BuildOptions.Library;
import dev.hearth.protocol.settings.BuildOptions.SourceMaps;
import dev.hearth.protocol.settings.TextPattern;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Reads the options of a production build. */
final class BuildReader {
    private static final Map<String, List<String>> NAMED_TARGETS = Map.of(
            "baseline-widely-available", List.of("chrome111", "edge111", "firefox114", "safari16.4", "ios16.4"),
            "modules", List.of("es2020", "edge88", "firefox78", "chrome87", "safari14"));
    private static final String TARGET =
            "(?i)es(next|\\d+)|(chrome|deno|edge|firefox|hermes|ie|ios|node|opera|rhino|safari)" + "\\d+(\\.\\d+){0,2}";
    /** What the legacy build assumes of CSS: no nesting, no {@code inset} and no colours with four hex digits. */
    private static final List<String> OLD_CSS_TARGETS = List.of("chrome61");

    private static final int USUAL_INLINE_LIMIT = 4096;
    private static final int USUAL_WARNING_KILOBYTES = 500;
    private static final int LARGEST_NUMBER = 999_999_999;

    private final Options config;
    private final Options build;
    private final Options rollup;
    private final Path root;

    BuildReader(Options config, Path root) {
        this.config = config;
        this.build = config.child("build");
        this.rollup = build.child(build.has("rolldownOptions") ? "rolldownOptions" : "rollupOptions");
        this.root = root;
    }

    BuildOptions read() {
        if (build.has("ssr") && !build.is("ssr", false)) {
            throw build.wrong("ssr", "false, as Hearth has no server-side rendering");
        }
        Options lib = build.has("lib") && !build.is("lib", false) ? build.child("lib") : null;
        List<Input> inputs = inputs(lib);
        String legacy = legacy();
        List<String> targets = targets("target", "baseline-widely-available");
        boolean minify = isOn("minify", true);
        acceptWhatIsDoneAnyway();
        rollup.accept("plugins");
        return new BuildOptions(
                inputs,
                new OutputsReader(build, rollup, lib, root).read(inputs.size()),
                externals(),
                lib == null ? null : library(lib),
                build.has("emptyOutDir") ? build.flag("emptyOutDir", true) : null,
                build.flag("copyPublicDir", true),
                inlineLimit(),
                targets,
                build.has("cssTarget") ? targets("cssTarget", "") : legacy == null ? targets : OLD_CSS_TARGETS,
                minify,
                isOn("cssMinify", minify),
                build.flag("cssCodeSplit", lib == null),
                modulePreload(),
                scriptFlags(),
                sourceMaps(),
                manifest(),
                legacy,
                new BuildOptions.Reporting(
                        build.flag("reportCompressedSize", true),
                        build.number("chunkSizeWarningLimit", USUAL_WARNING_KILOBYTES, LARGEST_NUMBER)),
                build.has("watch") && !build.is("watch", false) && build.any("watch") != null,
                config.child("experimental").function("renderBuiltUrl").orElse(null),
                workerFileNames(),
                hasStrictEntries(inputs, lib != null));
    }

    /** Any other value of these would change the output, so it stays unread and is warned of. */
    private void acceptWhatIsDoneAnyway() {
        // CommonJS is recognised in every file, runs when it is first required, and may be mixed with imports.
        Options commonJs = build.child("commonjsOptions");
        commonJs.accept("include", "extensions", "sourceMap");
        commonJs.is("exclude", new JsonArray());
        commonJs.is("transformMixedEsModules", true);
        commonJs.is("strictRequires", true);
        commonJs.is("strictRequires", "auto");
        commonJs.is("defaultIsModuleExports", "auto");
        commonJs.is("requireReturnsDefault", false);
        // Every file's import() of a template is expanded, and one that cannot be is left to the browser.
        Options variables = build.child("dynamicImportVarsOptions");
        variables.is("exclude", new JsonArray());
        variables.is("warnOnError", true);
        build.is("polyfillModulePreload", false);
    }

    /** An entry always keeps its exports, so {@code false} stays unread. A page's script has none to keep. */
    private boolean hasStrictEntries(List<Input> inputs, boolean isLibrary) {
        String name = "preserveEntrySignatures";
        if (inputs.stream().allMatch(input -> input.specifier().endsWith(".html"))) {
            rollup.accept(name);
        }
        return rollup.is(name, "strict")
                || (!rollup.is(name, "exports-only") && !rollup.is(name, "allow-extension") && isLibrary);
    }

    private @Nullable Computed workerFileNames() {
        Options worker = config.child("worker");
        Options output = worker.child(worker.has("rolldownOptions") ? "rolldownOptions" : "rollupOptions")
                .child("output");
        return output.has("entryFileNames") ? output.computed("entryFileNames", "") : null;
    }

    private List<Input> inputs(@Nullable Options lib) {
        if (rollup.has("input")) {
            if (lib != null) {
                lib.accept("entry");
            }
            return inputs(rollup, "input");
        }
        if (config.has("input") && (lib == null || !lib.has("entry"))) {
            return inputs(config, "input");
        }
        if (lib != null && !lib.has("entry")) {
            throw lib.wrong("entry", "the library's main file");
        }
        return lib == null ? List.of(new Input("index", "index.html")) : inputs(lib, "entry");
    }

    private static List<Input> inputs(Options options, String name) {
        List<Input> inputs = new ArrayList<>();
        if (options.isObject(name)) {
            options.child(name).asTexts().forEach((label, specifier) -> inputs.add(new Input(label, specifier)));
        } else {
            for (String specifier : options.texts(name, List.of())) {
                inputs.add(new Input(specifier.replaceAll(".*[/\\\\]|\\.[^./\\\\]*$", ""), specifier));
            }
        }
        if (inputs.isEmpty()) {
            throw options.wrong(name, "one file or more");
        }
        return List.copyOf(inputs);
    }

    private Externals externals() {
        if (rollup.isFunction("external")) {
            return new Externals(
                    List.of(), List.of(), rollup.function("external").orElseThrow());
        }
        List<String> names = new ArrayList<>();
        List<TextPattern> patterns = new ArrayList<>();
        for (Object item : rollup.list("external")) {
            if (item instanceof String name) {
                names.add(name);
            } else {
                patterns.add(rollup.pattern("external", item));
            }
        }
        return new Externals(List.copyOf(names), List.copyOf(patterns), null);
    }

    private Library library(Options lib) {
        JsonObject manifest = nearestManifest();
        String packageName = String.valueOf(manifest.getValue("name", "")).replaceFirst("^@.*/", "");
        Computed fileName = lib.computed("fileName", "");
        String cssFileName = lib.text("cssFileName").orElse(fileName.text().isEmpty() ? packageName : fileName.text());
        boolean isNamedByPackage = !lib.has("fileName") && lib.any("entry") instanceof String;
        return new Library(
                isNamedByPackage ? Computed.of(packageName) : fileName,
                cssFileName.isEmpty() ? "style" : cssFileName,
                "module".equals(manifest.getValue("type")));
    }

    private JsonObject nearestManifest() {
        for (Path folder = root; folder != null; folder = folder.getParent()) {
            Path file = folder.resolve("package.json");
            if (Files.isRegularFile(file)) {
                return JsonConfig.read(file, FilePaths.relative(root, file));
            }
        }
        return new JsonObject();
    }

    private Computed inlineLimit() {
        String name = "assetsInlineLimit";
        return build.isFunction(name)
                ? new Computed(
                        Integer.toString(USUAL_INLINE_LIMIT),
                        build.function(name).orElseThrow())
                : Computed.of(Integer.toString(build.number(name, USUAL_INLINE_LIMIT, LARGEST_NUMBER)));
    }

    private List<String> targets(String name, String usual) {
        if (build.is(name, false)) {
            return List.of("esnext");
        }
        List<String> targets = new ArrayList<>();
        for (String written : build.texts(name, List.of(usual))) {
            for (String target : written.split("\\s*,\\s*", -1)) {
                if (!NAMED_TARGETS.containsKey(target) && !target.matches(TARGET)) {
                    throw build.wrong(
                            name, "one or more targets such as es2020 or chrome90, and \"" + target + "\" is none");
                }
                targets.addAll(NAMED_TARGETS.getOrDefault(target, List.of(target.toLowerCase(Locale.ROOT))));
            }
        }
        return List.copyOf(targets);
    }

    /** The name of a minifier counts as true: esbuild does the work of each. */
    private boolean isOn(String name, boolean usual) {
        return build.any(name) instanceof String || build.flag(name, usual);
    }

    private boolean modulePreload() {
        if (build.isObject("modulePreload")) {
            build.child("modulePreload").is("polyfill", false);
            return true;
        }
        return build.flag("modulePreload", true);
    }

    private List<String> scriptFlags() {
        Set<String> flags = new TreeSet<>();
        if (config.isObject("esbuild")) {
            Options esbuild = config.child("esbuild");
            esbuild.texts("drop", List.of()).forEach(what -> flags.add("--drop:" + what));
            esbuild.texts("pure", List.of()).forEach(name -> flags.add("--pure:" + name));
            esbuild.text("legalComments").ifPresent(place -> flags.add("--legal-comments=" + place));
            if (esbuild.flag("keepNames", false)) {
                flags.add("--keep-names");
            }
        }
        Options terser = build.child("terserOptions");
        if (terser.isObject("compress")) {
            for (String what : List.of("console", "debugger")) {
                if (terser.child("compress").is("drop_" + what, true)) {
                    flags.add("--drop:" + what);
                }
            }
        }
        return List.copyOf(flags);
    }

    private SourceMaps sourceMaps() {
        if (build.any("sourcemap") instanceof String) {
            return SourceMaps.valueOf(
                    build.oneOf("sourcemap", "inline", "hidden").toUpperCase(Locale.ROOT));
        }
        return build.flag("sourcemap", false) ? SourceMaps.LINKED : SourceMaps.NONE;
    }

    private @Nullable String manifest() {
        if (build.any("manifest") instanceof String path) {
            return path;
        }
        return build.flag("manifest", false) ? ".vite/manifest.json" : null;
    }

    private @Nullable String legacy() {
        if (build.isObject("legacy")) {
            return build.child("legacy").asJson();
        }
        Options frameworks = config.child("frameworks");
        if (frameworks.has("legacy")) {
            return build.flag("legacy", true) ? frameworks.child("legacy").asJson() : null;
        }
        return build.flag("legacy", false) ? "{}" : null;
    }
}
