package dev.hearth.bundler.graph;

import dev.hearth.bundler.services.Services;
import dev.hearth.linking.interop.Interop;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.settings.BuildOptions;
import dev.hearth.protocol.settings.CompileSettings;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Chooses the scripts that go to the bundling pass as they were typed. That pass parses every module anyway, and takes
 * TypeScript and JSX at no extra cost, whereas compiling a small file by itself costs three times as much.
 *
 * <p>It is only a short cut, for {@linkplain PlainScript plain} scripts that no plugin and no step but the script step
 * would touch. A build that fails with it is run again without it, so every fault is told by the usual steps.
 */
public final class DirectScripts {
    private static final Set<String> LANGUAGES = Set.of("js", "mjs", "jsx", "ts", "tsx");
    private static final Set<String> JSX_SETTINGS = Set.of("jsx", "jsxImportSource");
    private static final List<String> UNUSUAL_OPTIONS =
            List.of("jsxFactory", "importsNotUsedAsValues", "preserveValueImports");
    /** The time of a larger file goes into parsing it, and it is unlikely to be plain. */
    private static final int MOST_BYTES = 32_000;

    private final Services services;
    private final Manifests manifests;
    private final boolean isOn;
    private final Map<String, JsonObject> parsedOptions = new HashMap<>();

    DirectScripts(Services services, Manifests manifests, boolean isAllowed) {
        this.services = services;
        this.manifests = manifests;
        this.isOn = isAllowed && suits(services.settings(), services.options());
    }

    private static boolean suits(Settings settings, BuildOptions options) {
        CompileSettings compile = settings.compile();
        BuildOptions.Externals externals = options.externals();
        return settings.plugins().generation().isEmpty()
                && settings.nodeEnv().equals("production")
                && compile.frameworks().entrySet().stream().allMatch(DirectScripts::leavesScriptsAlone)
                && compile.assetsInclude().isEmpty()
                && JSX_SETTINGS.containsAll(compile.script().keySet())
                && options.sourceMaps() == BuildOptions.SourceMaps.NONE
                && options.library() == null
                && externals.names().isEmpty()
                && externals.patterns().isEmpty();
    }

    private static boolean leavesScriptsAlone(Map.Entry<String, String> framework) {
        return framework.getKey().equals("vue")
                || (framework.getKey().equals("react") && framework.getValue().equals("{}"));
    }

    /** Gives those of the modules that need no compiling, by id. */
    Map<ModuleId, CompiledModule> read(List<ModuleId> ids) {
        Map<ModuleId, CompiledModule> direct = new LinkedHashMap<>();
        List<ModuleId> withOptions = new ArrayList<>();
        for (ModuleId id : ids) {
            if (isOn && id.isFile() && id.query().isEmpty() && LANGUAGES.contains(id.extension())) {
                if (id.extension().endsWith("js")) {
                    read(id, new JsonObject()).ifPresent(module -> direct.put(id, module));
                } else {
                    withOptions.add(id);
                }
            }
        }
        Iterator<ResolveMessages.Tsconfig> tsconfigs =
                services.tsconfigs(withOptions).iterator();
        for (ModuleId id : withOptions) {
            ResolveMessages.Tsconfig tsconfig = tsconfigs.next();
            services.noteReads(tsconfig.lookups());
            if (tsconfig.fault() == null) {
                read(id, parsedOptions.computeIfAbsent(tsconfig.compilerOptions(), json -> new JsonObject(json)))
                        .ifPresent(module -> direct.put(id, module));
            }
        }
        return direct;
    }

    private Optional<CompiledModule> read(ModuleId id, JsonObject options) {
        if (id.file().toFile().length() > MOST_BYTES || UNUSUAL_OPTIONS.stream().anyMatch(options::containsKey)) {
            return Optional.empty();
        }
        String code = TextFiles.read(id.file(), id.path()).orElse("");
        boolean hasJsx = id.extension().endsWith("x") && (code.contains("</") || code.contains("/>"));
        if (hasJsx && !isAutomaticJsx(code, options)) {
            return Optional.empty();
        }
        PlainScript.UnusedImports unused = !id.extension().startsWith("ts")
                ? PlainScript.UnusedImports.KEPT
                : options.getBoolean("verbatimModuleSyntax", false)
                        ? PlainScript.UnusedImports.VERBATIM
                        : PlainScript.UnusedImports.DROPPED;
        return PlainScript.scan(code, unused)
                .map(syntax -> followsNode(id, syntax) ? syntax.with(ModuleSyntax.Trait.NODE_INTEROP) : syntax)
                .map(syntax -> hasJsx ? withJsxRuntime(syntax, options) : syntax)
                .map(syntax -> new CompiledModule(id, code, syntax, new Reads(List.of(id.file()), List.of()), null));
    }

    /** A key after a spread needs {@code createElement}, which would be one more import. */
    private boolean isAutomaticJsx(String code, JsonObject options) {
        String configured = services.settings().compile().script().get("jsx");
        boolean isAutomatic = configured != null
                ? configured.equals("automatic")
                : Set.of("react-jsx", "preserve").contains(options.getString("jsx", "preserve"));
        int spread = code.indexOf("...");
        return isAutomatic && (spread < 0 || code.indexOf("key=", spread) < 0);
    }

    private boolean followsNode(ModuleId id, ModuleSyntax syntax) {
        return (services.settings().packages().nodeInterop() || id.isInPackage())
                && Interop.mayReadDefault(syntax)
                && manifests.isModuleToNode(id);
    }

    private ModuleSyntax withJsxRuntime(ModuleSyntax syntax, JsonObject options) {
        String source = services.settings()
                .compile()
                .script()
                .getOrDefault("jsxImportSource", options.getString("jsxImportSource", "react"));
        List<Reference> references = new ArrayList<>(syntax.references());
        references.add(
                0,
                new Reference(
                        Reference.Kind.IMPORT, source + "/jsx-runtime", 0, 0, List.of(new Reference.Binding("*", ""))));
        return new ModuleSyntax(references, syntax.marks(), syntax.exports(), syntax.traits());
    }

    /** Whether a reference stands for the import that esbuild will add for JSX, which is nowhere in the text. */
    public static boolean isJsxRuntime(Reference reference) {
        return reference.end() == 0 && reference.namespaceName().isPresent();
    }
}
