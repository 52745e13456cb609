package dev.hearth.transform.packages;

import static java.util.stream.Collectors.joining;

import dev.hearth.engines.esbuild.BuildPlugin;
import dev.hearth.linking.interop.Interop;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.PackageFolders;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.resolve.NodeBuiltIns;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Upwards;
import io.vertx.core.Future;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Decides the imports inside a package bundle. Other packages are found by Hearth's resolver, so that a bundle and the
 * project agree on every file; a package's relative imports of scripts are left to esbuild, which is faster.
 */
final class PackageImports implements BuildPlugin {
    private static final String STAND_IN = "stand-in";
    private static final String DEFAULT_OF = "default of: ";

    private static final Pattern PACKAGE_NAME = Pattern.compile("(@[\\w.-]+/)?\\w[\\w.-]*");

    private final Job job;
    private final Set<ModuleId> provided;

    /** The provided files that a relative import may lead to: those in the entries' own packages. */
    private final List<ModuleId> nearby;

    private final Set<Path> lookups = new HashSet<>();

    PackageImports(Job job, List<ModuleId> entries, Set<ModuleId> provided) {
        Set<String> folders = entries.stream().map(PackageImports::packageOf).collect(Collectors.toSet());
        this.nearby = provided.stream()
                .filter(file -> packageOf(file).isEmpty() || folders.contains(packageOf(file)))
                .toList();
        this.job = job;
        this.provided = provided;
    }

    private static String packageOf(ModuleId file) {
        return PackageFolders.folderOf(file.path());
    }

    Set<Path> lookups() {
        return lookups;
    }

    @Override
    public Optional<String> resolveFilter() {
        String otherKinds = Stream.of(FileKinds.STYLES, FileKinds.ASSETS, FileKinds.COMPONENTS, Set.of("wasm"))
                .flatMap(Set::stream)
                .collect(joining("|"));
        String names = nearby.stream()
                .flatMap(PackageImports::namesOf)
                .distinct()
                .map(name -> "|(^|/)" + name.replaceAll("\\W", ".") + "(\\.\\w+|/)?$")
                .collect(joining());
        return Optional.of("^[^./]|^[./]+$|\\?|\\.svelte\\.|\\.(" + otherKinds + ")$" + names);
    }

    /** What the last part of a relative import of this file can be, less the extension. */
    private static Stream<String> namesOf(ModuleId file) {
        String name = String.valueOf(file.file().getFileName()).replaceFirst("\\.\\w+$", "");
        return Stream.of(name, String.valueOf(FilePaths.folderOf(file.file()).getFileName()));
    }

    @Override
    public Optional<String> loadFilter() {
        return Optional.of("^(empty|missing: .*|" + DEFAULT_OF + ".*)$");
    }

    @Override
    public Future<Optional<Target>> resolve(Import request) {
        if (request.kind().equals("entry-point")) {
            return Future.succeededFuture(Optional.empty());
        }
        return targetOf(request)
                .map(target -> isLeftToEsbuild(request, target) ? Optional.empty() : Optional.of(target));
    }

    private static boolean isLeftToEsbuild(Import request, Target target) {
        return request.specifier().startsWith(".") && target.namespace().equals(FILE_NAMESPACE);
    }

    Future<Target> targetOf(Import request) {
        if (request.specifier().startsWith(DEFAULT_OF)) {
            return Future.succeededFuture(Target.external(request.specifier().substring(DEFAULT_OF.length())));
        }
        ModuleId importer =
                request.namespace().equals(FILE_NAMESPACE) ? ModuleId.of(Path.of(request.importer())) : rootImporter();
        var kind = request.kind().startsWith("require") ? ResolveMessages.Kind.REQUIRE : ResolveMessages.Kind.IMPORT;
        Future<Resolution> resolution = resolve(request.specifier(), importer, kind);
        return job.settings().packages().excludes(request.specifier())
                ? resolution.compose(own -> excludedTarget(own, request, importer, kind))
                : resolution.map(own -> targetFor(own, request, importer));
    }

    private Future<Resolution> resolve(String specifier, ModuleId importer, ResolveMessages.Kind kind) {
        return job.resolve(specifier, importer, kind).map(answer -> {
            noteLookups(specifier, answer);
            return answer.resolution();
        });
    }

    /**
     * Plugins exclude a package in order to supply it themselves, so they must be asked for it by its name. That is
     * done from the root, so a file that only the importer can find is named by its path.
     */
    private Future<Target> excludedTarget(
            Resolution own, Import request, ModuleId importer, ResolveMessages.Kind kind) {
        boolean mayBeSupplied = job.settings().plugins().has(PluginSettings.Feature.RESOLVING);
        if (!(own instanceof Resolution.Found found)) {
            return Future.succeededFuture(
                    mayBeSupplied && !(own instanceof Resolution.Empty)
                            ? outside(request.specifier(), request, kind)
                            : targetFor(own, request, importer));
        }
        return resolve(request.specifier(), rootImporter(), kind)
                .map(fromRoot -> outside(
                        fromRoot.equals(own) ? request.specifier() : pathOf(found.id(), request), request, kind));
    }

    /** Code that requires one of Node's modules expects what its polyfill has as the default export. */
    private static Target outside(String specifier, Import request, ResolveMessages.Kind kind) {
        boolean isOfNode = request.specifier().startsWith("node:") || NodeBuiltIns.contains(request.specifier());
        return isOfNode && kind == ResolveMessages.Kind.REQUIRE
                ? Target.in(STAND_IN, DEFAULT_OF + specifier)
                : Target.external(specifier);
    }

    private ModuleId rootImporter() {
        return ModuleId.of(job.settings().root().resolve("index.js"));
    }

    /** Where an absent package was looked for above the root depends on how deep the checkout lies. */
    private void noteLookups(String specifier, ResolveMessages.Answer answer) {
        Path root = job.settings().root();
        Matcher name = PACKAGE_NAME.matcher(specifier);
        if (answer.resolution() instanceof Resolution.Found || !name.lookingAt()) {
            lookups.addAll(answer.lookups());
            return;
        }
        answer.lookups().stream()
                .filter(path -> path.startsWith(root) || path.toFile().isFile())
                .forEach(lookups::add);
        lookups.add(Upwards.of(root, "node_modules/" + name.group()));
    }

    private Target targetFor(Resolution resolution, Import request, ModuleId importer) {
        if (resolution instanceof Resolution.Found found) {
            return targetFor(found.id(), request);
        }
        if (resolution instanceof Resolution.NodeBuiltIn builtIn) {
            return Target.external(BuiltIns.NODE_STAND_IN + builtIn.name() + "?" + job.nameOf(importer.file()));
        }
        if (resolution instanceof Resolution.Empty) {
            return Target.in(STAND_IN, "empty");
        }
        boolean mayBeVirtual = request.specifier().matches("virtual:.*|~.*")
                && job.settings().plugins().has(PluginSettings.Feature.RESOLVING);
        // A plugin's virtual module is resolved outside the bundle, which is cached without regard to plugins.
        if (resolution instanceof Resolution.Missing && !mayBeVirtual) {
            // Often an optional peer, asked for in a try block: it should fail only if and when it is run.
            String problem = "cannot find \"" + request.specifier() + "\", imported by " + job.nameOf(importer.file());
            return Target.in(STAND_IN, "missing: " + problem);
        }
        return Target.external(request.specifier());
    }

    private Target targetFor(ModuleId id, Import request) {
        boolean isJson =
                id.extension().equals("json") && job.settings().packages().isInPackage(id);
        if (provided.contains(id) || !(isJson || job.settings().packages().bundles(id))) {
            return Target.external(pathOf(id, request));
        }
        return Target.file(id.file());
    }

    private String pathOf(ModuleId id, Import request) {
        // The second dot tells it from a chunk of the bundle, even if it lies in the root.
        String path = id.isFile() ? "././" + job.nameOf(id.file()) : request.specifier();
        return id.isFile() && !id.query().isEmpty() ? path + "?" + id.query() : path;
    }

    @Override
    public Future<Optional<Contents>> load(Load request) {
        return Future.succeededFuture(Optional.of(new Contents(Bytes.of(standInFor(request.path())), "js", null)));
    }

    private static String standInFor(String path) {
        if (path.startsWith(DEFAULT_OF)) {
            return "const all = require(" + ScriptText.quote(path) + "); module.exports = " + Interop.defaultOf("all")
                    + ";";
        }
        return path.equals("empty")
                ? "module.exports = {};"
                : "module.exports = {}; throw new Error(" + ScriptText.quote(path + ". Install it.") + ");";
    }
}
