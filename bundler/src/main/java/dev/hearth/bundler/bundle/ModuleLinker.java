package dev.hearth.bundler.bundle;

import dev.hearth.bundler.files.Assets;
import dev.hearth.bundler.files.Location;
import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.graph.DirectScripts;
import dev.hearth.bundler.graph.Target;
import dev.hearth.bundler.services.Services;
import dev.hearth.linking.interop.Interop;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.Mark;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.module.Reference.Binding;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.module.Sheet;
import dev.hearth.protocol.resolve.ResolvedReferences;
import dev.hearth.protocol.settings.PageEnv;
import dev.hearth.protocol.sourcemap.Splice;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Links a compiled module for esbuild: imports lead to staged files, and env values and URLs are put in. */
final class ModuleLinker {
    private static final Pattern ENV_NAME = Pattern.compile("\\??\\.env\\??\\.([\\w$]++)(?! [-+|&?]*= )");
    private static final Pattern META_PROPERTY = Pattern.compile("\\??\\.(env|hot|ROLLUP_FILE_URL_(\\w+))\\b");
    private static final String URL_START = "new URL(";
    private static final Pattern URL_END =
            Pattern.compile(", import\\.meta\\.url(\\)\\.(?:pathname|href)( \\+ \"\\?.*\")?)?");

    private final Services services;
    private final Locations locations;
    private final Map<String, String> env;
    private final Specifiers specifiers;
    private final List<Diagnostic> missing = new ArrayList<>();

    /** Names the staged files. */
    interface Specifiers {
        String of(BuildModule module);

        /** A file that passes on these names of a CommonJS module, for all who import any of its names. */
        String namesOf(BuildModule commonJs, List<Binding> bindings, BuildModule importer);

        /** A whole expression, which loads the module lazily. */
        String lazyImportOf(BuildModule module, BuildModule importer);

        /** Has esbuild import this module for the JSX of a direct script. */
        void useJsxRuntime(BuildModule runtime, BuildModule importer);

        /** A file that CommonJS can require in the place of an external module, which only an import can load. */
        String standInFor(String external);

        /** A file with a {@link Markers#MISSING}, which esbuild reaches only from code that may run. */
        String missing(int number);
    }

    ModuleLinker(Services services, Locations locations, Specifiers specifiers) {
        this.services = services;
        this.locations = locations;
        this.specifiers = specifiers;
        this.env = PageEnv.of(services.settings());
        if (services.options().legacy() != null) {
            env.put("LEGACY", Markers.LEGACY);
        }
    }

    /** The fault that a {@link Markers#MISSING} with this number stands for. */
    Diagnostic missing(int number) {
        return missing.get(number);
    }

    Splice link(BuildModule module) {
        var splice = new Splice(module.code());
        List<Reference> references = module.syntax().references();
        for (int i = 0; i < references.size(); i++) {
            link(module, references.get(i), module.targets().get(i), splice);
        }
        for (Mark mark : module.syntax().marks()) {
            if (mark.kind() == Mark.Kind.IMPORT_META) {
                linkMeta(module.code(), mark, splice);
            } else if (mark.kind() == Mark.Kind.COMPUTED_IMPORT && startsRelative(module.code(), mark.end())) {
                // esbuild would take it for a glob over the staged files.
                splice.replace(mark.start(), mark.end(), "((url) => import(url))");
            }
        }
        int text = module.sheet() == null ? -1 : module.code().indexOf(Sheet.INLINE_TEXT);
        if (text >= 0) {
            splice.replace(text, text + Sheet.INLINE_TEXT.length(), locations.inlineSheet(module));
        }
        return splice;
    }

    private static boolean startsRelative(String code, int bracket) {
        return code.substring(bracket, Math.min(code.length(), bracket + 200))
                .matches("(?s)\\(\\s*(/\\*.*?\\*/\\s*)*[\"'`]\\..*");
    }

    private void link(BuildModule module, Reference reference, Target target, Splice splice) {
        switch (reference.kind()) {
            case IMPORT -> linkImport(module, reference, target, splice);
            case EXPORT_ALL ->
                splice.replace(reference.start(), reference.end(), "export * from " + specifierOf(target) + ";");
            case DYNAMIC_IMPORT ->
                splice.replace(reference.start(), reference.end(), lazyImport(module, reference, target));
            case REQUIRE -> splice.replace(reference.start(), reference.end(), require(reference, target));
            case URL, WORKER, CLASSIC_WORKER -> linkUrl(module, reference, target, splice);
            default -> {
                // The names that the hot API takes are in code that never runs here.
            }
        }
    }

    private void linkImport(BuildModule module, Reference reference, Target target, Splice splice) {
        if (DirectScripts.isJsxRuntime(reference)) {
            if (target instanceof Target.Module runtime) {
                specifiers.useJsxRuntime(runtime.module(), module);
            }
            return;
        }
        String statement = importOf(reference, sourceOf(module, reference, target));
        if (module.isDirect()) {
            // It has no source map, so its lines must stay where they are for a warning to name the right one.
            int lines = (int) module.code()
                    .substring(reference.start(), reference.end())
                    .lines()
                    .count();
            statement += "\n".repeat(Math.max(0, lines - 1));
        }
        splice.replace(reference.start(), reference.end(), statement);
    }

    private String sourceOf(BuildModule importer, Reference reference, Target target) {
        boolean hasOnlyNames =
                !reference.bindings().isEmpty() && reference.namespaceName().isEmpty();
        return hasOnlyNames
                        && target instanceof Target.Module found
                        && found.module().isCommonJs()
                ? ScriptText.quote(specifiers.namesOf(found.module(), reference.bindings(), importer))
                : specifierOf(target);
    }

    private String specifierOf(Target target) {
        return ScriptText.quote(
                target instanceof Target.Module found
                        ? specifiers.of(found.module())
                        : Markers.EXTERNAL + ((Target.External) target).specifier());
    }

    private static String importOf(Reference reference, String specifier) {
        var names = new StringJoiner(", ", "import { ", " } from " + specifier + ";").setEmptyValue("");
        for (Binding binding : reference.bindings()) {
            if (!binding.isNamespace()) {
                names.add(ScriptText.key(binding.imported()) + " as " + binding.local());
            }
        }
        String namespace = reference
                .namespaceName()
                .map(name -> "import * as " + name + " from " + specifier + ";")
                .orElse("");
        return reference.bindings().isEmpty() ? "import " + specifier + ";" : names + namespace;
    }

    private String lazyImport(BuildModule importer, Reference reference, Target target) {
        if (target instanceof Target.Missing gone) {
            // A package often tries for an optional peer.
            if (importer.id().isInPackage()) {
                return "Promise.reject(new Error(" + ScriptText.quote(cannotFind(reference)) + "))";
            }
            missing.add(ResolvedReferences.faultAt(
                    importer.id(), reference.specifier(), services.root(), gone.problem(), gone.fix()));
            return "import(\"" + specifiers.missing(missing.size() - 1) + "\")";
        }
        return target instanceof Target.Module found
                ? specifiers.lazyImportOf(found.module(), importer)
                : "import(" + specifierOf(target) + ")";
    }

    private static String cannotFind(Reference reference) {
        return "cannot find \"" + reference.specifier() + "\"";
    }

    private String require(Reference reference, Target target) {
        if (target instanceof Target.Missing) {
            return "(() => { throw new Error(" + ScriptText.quote(cannotFind(reference)) + "); })()";
        }
        if (target instanceof Target.External external) {
            return "require(\"" + specifiers.standInFor(external.specifier()) + "\")";
        }
        boolean isValue = target instanceof Target.Module found
                && Interop.isRequiredAsValue(found.module().id());
        return "require(" + specifierOf(target) + ")" + (isValue ? ".default" : "");
    }

    private void linkUrl(BuildModule module, Reference reference, Target target, Splice splice) {
        String written = reference.specifier();
        // The module that stands for an asset names its own file, and only its whole expression can be a data URL.
        boolean isOwnFile = fileOf(target).equals(module.id().path());
        if (isOwnFile && module.id().has("inline") && target instanceof Target.Worker worker) {
            splice.replace(
                    reference.start(),
                    reference.end(),
                    module.id().has("sharedworker")
                            ? locations.inlineSharedWorker(worker.module())
                            : locations.inlineWorker(worker.module()));
            return;
        }
        var asked = isOwnFile ? Assets.Inlining.askedBy(module.id()) : Assets.Inlining.askedBy(written);
        Location location = locations.of(target, asked).orElse(null);
        if (location == null) {
            if (!module.id().isInPackage() && !FilePaths.extension(written).isEmpty()) {
                services.terminal()
                        .warnOnce(module.name() + ": " + cannotFind(reference) + ", so the URL is left as it is.");
            }
            return;
        }
        Matcher rest = URL_END.matcher(module.code())
                .region(reference.end(), module.code().length());
        boolean isPlain =
                rest.lookingAt() && module.code().startsWith(URL_START, reference.start() - URL_START.length());
        String url = Markers.urlOf(location);
        if (isPlain && isOwnFile && rest.group(1) != null) {
            splice.replace(
                    reference.start() - URL_START.length(),
                    rest.end(),
                    location instanceof Location.File && rest.group(2) != null ? url + rest.group(2) : url);
        } else {
            boolean keepsSuffix = location instanceof Location.File && target instanceof Target.Asset;
            String suffix = keepsSuffix ? written.substring(UrlPaths.endOfPath(written)) : "";
            splice.replace(
                    reference.start(),
                    reference.end(),
                    suffix.isEmpty() ? url : url + " + " + ScriptText.quote(suffix));
        }
    }

    private static String fileOf(Target target) {
        if (target instanceof Target.Asset asset) {
            return asset.file().path();
        }
        if (target instanceof Target.Stylesheet sheet) {
            return sheet.module().id().path();
        }
        return target instanceof Target.Worker worker ? worker.module().id().path() : "";
    }

    private void linkMeta(String code, Mark mark, Splice splice) {
        Matcher name = ENV_NAME.matcher(code).region(mark.end(), code.length());
        Matcher property = META_PROPERTY.matcher(code).region(mark.end(), code.length());
        if (name.lookingAt()) {
            splice.replace(mark.start(), name.end(), "(" + oneLine(env.getOrDefault(name.group(1), "void 0")) + ")");
        } else if (property.lookingAt()) {
            String value = switch (property.group(1)) {
                case "env" -> wholeEnv();
                case "hot" -> "void 0";
                default -> Markers.urlOf(locations.emitted(property.group(2)));
            };
            splice.replace(mark.start(), property.end(), "(" + value + ")");
        }
    }

    private String wholeEnv() {
        var object = new StringJoiner(", ", "{ ", " }");
        env.forEach((name, value) -> object.add(ScriptText.key(name) + ": " + oneLine(value)));
        return object.toString();
    }

    private static String oneLine(String expression) {
        return expression.replace('\n', ' ');
    }
}
