package dev.hearth.bundler.bundle;

import dev.hearth.bundler.graph.BuildGraph;
import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.services.Services;
import dev.hearth.linking.interop.Interop;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.settings.BuildOptions;
import dev.hearth.protocol.sourcemap.SourceMap;
import dev.hearth.protocol.sourcemap.Splice;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The linked modules as files in a temporary folder, from which esbuild bundles them with no call back to Hearth. Their
 * names hold nothing of the machine, which is why the same sources give the same bytes anywhere.
 */
final class Stage implements ModuleLinker.Specifiers {
    static final String LAZY_PREFIX = "lazy.";
    /** Matches the name of a staged module, and captures its key. */
    static final String FILE_NAME = "([\\w-]++)(?:\\.(?:jsx|tsx?))?\\.m?js";

    private static final String NODE_NAMES = ".node.mjs";
    private static final String SOURCE_PREFIX = "source:";
    private static final String WHOLE = "__whole";
    private static final int SOURCE_MAP_BATCH = 200;
    private static final List<Reference.Binding> JSX_NAMES = Stream.of("jsx", "jsxs", "Fragment")
            .map(name -> new Reference.Binding(name, name))
            .toList();

    private final Services services;
    private final BuildGraph graph;
    private final LoadOrder order;
    private final boolean splits;
    private final ModuleLinker linker;
    private final ImportUses uses;
    private final Map<String, String> files = new LinkedHashMap<>();
    private final Map<String, PassedOn> passedOn = new LinkedHashMap<>();
    private final List<String> sourceNames = new ArrayList<>();
    private final List<String> sourceTexts = new ArrayList<>();
    private @Nullable BuildModule jsxRuntime;
    private String jsxRuntimeFile = "";

    private record PassedOn(BuildModule commonJs, Set<String> names) {}

    Stage(Services services, BuildGraph graph, Locations locations, LoadOrder order, boolean splits) {
        this.services = services;
        this.graph = graph;
        this.order = order;
        this.splits = splits;
        this.uses = new ImportUses(order.modules());
        this.linker = new ModuleLinker(services, locations, this);
    }

    /** A staged module's name without its last extension. A direct script keeps its language there, for esbuild. */
    static String stemOf(BuildModule module) {
        String extension = module.id().extension();
        return module.key() + (module.isDirect() && !extension.endsWith("js") ? "." + extension : "");
    }

    static String lazyEntryOf(BuildModule module) {
        return "./" + LAZY_PREFIX + module.key() + ".js";
    }

    ImportUses uses() {
        return uses;
    }

    ModuleLinker linker() {
        return linker;
    }

    @Override
    public String of(BuildModule module) {
        boolean isNodeModule = !module.isCommonJs() && module.syntax().has(ModuleSyntax.Trait.NODE_INTEROP);
        return "./" + stemOf(module) + (isNodeModule ? ".mjs" : ".js");
    }

    /** esbuild would make a namespace of the module for each importer, which is a third of a large React app. */
    @Override
    public String namesOf(BuildModule commonJs, List<Reference.Binding> bindings, BuildModule importer) {
        String name = "./names." + commonJs.key() + (of(importer).endsWith(".mjs") ? NODE_NAMES : ".mjs");
        Set<String> names = passedOn.computeIfAbsent(name, first -> new PassedOn(commonJs, new TreeSet<>()))
                .names();
        bindings.forEach(binding -> names.add(ScriptText.key(binding.imported())));
        return name;
    }

    @Override
    public String lazyImportOf(BuildModule module, BuildModule importer) {
        if (!splits) {
            return "import(\"" + of(module) + "\")";
        }
        String load = "import(\"" + lazyEntryOf(module) + "\")";
        String view = of(importer).endsWith(".mjs") ? "nodeNamespace" : "namespace";
        return module.isCommonJs() ? load + ".then((chunk) => chunk." + view + ")" : load;
    }

    @Override
    public void useJsxRuntime(BuildModule runtime, BuildModule importer) {
        if (jsxRuntime == null) {
            jsxRuntime = runtime;
            jsxRuntimeFile = runtime.isCommonJs() ? namesOf(runtime, JSX_NAMES, importer) : of(runtime);
        } else if (jsxRuntime != runtime) {
            throw new DiagnosticException(importer.name(), "one pass takes one JSX runtime", "compile it by itself.");
        }
    }

    /** What esbuild must be told for the direct scripts, once they are staged. */
    List<String> directFlags() {
        List<String> flags = new ArrayList<>();
        for (String language : List.of("jsx", "ts", "tsx")) {
            flags.add("--loader:." + language + ".js=" + language);
            flags.add("--loader:." + language + ".mjs=" + language);
        }
        flags.addAll(List.of("--jsx=automatic", "--jsx-import-source=hearth-jsx"));
        if (jsxRuntime != null) {
            flags.add("--alias:hearth-jsx/jsx-runtime=" + jsxRuntimeFile);
        }
        return flags;
    }

    @Override
    public String standInFor(String external) {
        String name = "./external." + Digest.of(external).brief() + ".js";
        files.put(
                name,
                "import * as all from " + ScriptText.quote(Markers.EXTERNAL + external) + ";\n"
                        + "module.exports = Reflect.get(all, \"default\") ?? all;\n");
        return name;
    }

    @Override
    public String missing(int number) {
        String name = "./missing." + number + ".js";
        files.put(name, Markers.MISSING + "(" + number + ");\nmodule.exports = {};\n");
        return name;
    }

    /** By file name. */
    Map<String, String> files(List<BuildModule> entries, Defines defines) {
        Set<BuildModule> kept = new HashSet<>(entries);
        entries.stream().filter(BuildModule::isPageEntry).forEach(page -> kept.addAll(page.staticImports()));
        kept.addAll(order.lazyModules());
        var withSideEffects = new JsonArray();
        List<BuildModule> modules = List.copyOf(order.modules());
        Iterator<String> maps = sourceMaps(modules).iterator();
        for (BuildModule module : modules) {
            Splice splice = linker.link(module);
            String map = maps.hasNext() ? inlineMap(module, splice, maps.next()) : "";
            files.put(of(module), splice.apply() + closingLines(module, entries) + map);
            if (kept.contains(module)
                    || (graph.manifests().hasSideEffects(module) && !uses.isWantedOnlyForClasses(module))) {
                withSideEffects.add(of(module));
            }
        }
        order.lazyModules().stream()
                .filter(BuildModule::isCommonJs)
                .forEach(lazy -> passedOn.computeIfAbsent(
                                "./names." + lazy.key() + ".mjs", first -> new PassedOn(lazy, new TreeSet<>()))
                        .names()
                        .add("default"));
        passedOn.forEach((name, passed) -> {
            files.put(name, namesFile(passed, name.endsWith(NODE_NAMES)));
            if (graph.manifests().hasSideEffects(passed.commonJs())) {
                withSideEffects.add(name);
            }
        });
        if (splits) {
            order.lazyModules().forEach(lazy -> files.put(lazyEntryOf(lazy), lazyEntry(lazy)));
        }
        files.put(Defines.INJECTED_FILE, defines.injectedScript());
        files.put("package.json", JsonObject.of("sideEffects", withSideEffects).encode());
        return files;
    }

    /** Turns esbuild's map of a chunk into one that has the project's own names and texts. */
    SourceMap withSources(SourceMap map) {
        List<String> names = new ArrayList<>();
        List<String> texts = new ArrayList<>();
        for (String source : map.sources()) {
            int index =
                    source.startsWith(SOURCE_PREFIX) ? Integer.parseInt(source.substring(SOURCE_PREFIX.length())) : -1;
            names.add(index < 0 ? "hearth:generated" : sourceNames.get(index));
            texts.add(index < 0 ? "" : sourceTexts.get(index));
        }
        return new SourceMap(names, texts, map.names(), map.mappings());
    }

    /** In a file named {@code .mjs}, esbuild gives {@code module.exports} as the default, whatever that holds. */
    private String namesFile(PassedOn passed, boolean followsNode) {
        var imported = new StringJoiner(", ");
        var exported = new StringJoiner(", ");
        String value = "";
        for (String name : passed.names()) {
            String local = "name" + imported.length();
            imported.add(name + " as " + local);
            if (name.equals("default") && !followsNode) {
                value = "const value = /* @__PURE__ */ (() => " + Interop.defaultOf(local) + ")();\n";
                exported.add("value as default").add(local + " as " + WHOLE);
            } else {
                exported.add(local + " as " + name);
            }
        }
        return "import { " + imported + " } from \"" + of(passed.commonJs()) + "\";\n" + value + "export { " + exported
                + " };\n";
    }

    /** The empty export keeps esbuild from taking a module that mentions {@code exports} for CommonJS. */
    private static String closingLines(BuildModule module, List<BuildModule> entries) {
        boolean isMarked = module.appliesStyles() || entries.contains(module);
        return (isMarked ? "\n" + Markers.MODULE + "(\"" + module.key() + "\");" : "")
                + (module.isCommonJs() ? "\n" : "\nexport {};\n");
    }

    private String lazyEntry(BuildModule lazy) {
        var script = new StringBuilder();
        if (services.options().library() == null) {
            order.alreadyRun(lazy).forEach(module -> script.append("import \"" + of(module) + "\";\n"));
        }
        String from = " from \"" + of(lazy) + "\";\n";
        if (lazy.isCommonJs()) {
            return script + "import { default as value, " + WHOLE + " as whole } from \"./names." + lazy.key()
                    + ".mjs\";\n"
                    + "import * as all" + from
                    + "const view = (value) => Object.create(all, { ...Object.getOwnPropertyDescriptors(all), default:"
                    + " { value, enumerable: true } });\n"
                    + "export const namespace = view(value), nodeNamespace = view(whole);\n";
        }
        Optional<Set<String>> used = uses.namesUsedOf(lazy);
        if (used.isPresent()) {
            return script + "import \"" + of(lazy) + "\";\nexport { " + String.join(", ", used.get()) + " }" + from;
        }
        boolean hasDefault = lazy.syntax().exports().stream()
                .anyMatch(export -> export.exported().equals("default"));
        return script + "export *" + from + (hasDefault ? "export { default }" + from : "");
    }

    private List<String> sourceMaps(List<BuildModule> modules) {
        List<String> maps = new ArrayList<>();
        boolean isWanted = services.options().sourceMaps() != BuildOptions.SourceMaps.NONE;
        for (int from = 0; isWanted && from < modules.size(); from += SOURCE_MAP_BATCH) {
            List<BuildModule> batch = modules.subList(from, Math.min(modules.size(), from + SOURCE_MAP_BATCH));
            maps.addAll(services.sourceMaps(batch.stream().map(BuildModule::id).toList()));
        }
        return maps;
    }

    /** Its sources are numbers, as esbuild would resolve their names against the temporary folder. */
    private String inlineMap(BuildModule module, Splice splice, String json) {
        SourceMap map = splice.shift(SourceMap.parse(json));
        if (module.isPageEntry() || module.sheet() != null || map.mappings().isEmpty()) {
            return "";
        }
        List<String> numbers = new ArrayList<>();
        for (int i = 0; i < map.sources().size(); i++) {
            numbers.add(SOURCE_PREFIX + sourceNames.size());
            sourceNames.add(map.sources().get(i));
            sourceTexts.add(i < map.contents().size() ? map.contents().get(i) : "");
        }
        String numbered = new SourceMap(numbers, List.of(), map.names(), map.mappings())
                .toJson()
                .encode();
        return "//# sourceMappingURL=data:application/json;base64,"
                + Base64.getEncoder().encodeToString(Bytes.of(numbered).array());
    }
}
