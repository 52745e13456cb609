package dev.hearth.transform.packages;

import static java.util.stream.Collectors.joining;

import dev.hearth.engines.esbuild.BuildPlugin;
import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.engines.esbuild.EsbuildException;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.cache.StepVersions;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.files.SecretFiles;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.settings.PackageSettings;
import dev.hearth.protocol.settings.PageEnv;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.ResolveSettings;
import dev.hearth.protocol.settings.Settings;
import dev.hearth.protocol.sourcemap.SourceMap;
import dev.hearth.protocol.transform.TransformMessages;
import dev.hearth.protocol.transform.TransformMessages.Bundle;
import dev.hearth.protocol.transform.TransformMessages.BundleRequest;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Session;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.StepOutput;
import io.vertx.core.Future;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** Bundles the package files that a project imports, split so that whatever two of them share exists once. */
public final class PackageBundler {
    private static final String VERSIONS = StepVersions.of("packages") + ", esbuild " + Esbuild.VERSION;

    private static final ModuleId ID = new ModuleId("packages", "");

    private final Esbuild esbuild;

    public PackageBundler(Esbuild esbuild) {
        this.esbuild = esbuild;
    }

    public Future<Bundle> bundle(Session session, BundleRequest request) {
        var job = new Job(session, ID);
        Map<String, ModuleId> entries = byOutputName(request.entries(), job);
        List<String> flags = flags(job.settings());
        String listing =
                entries.values().stream().map(id -> job.nameOf(id.file())).collect(joining("\n"));
        return job.cached(
                        "packages",
                        VERSIONS,
                        // A plugin may put anything into a bundle, so one that it has touched stays on this machine.
                        job.settings().packages().hooks() == null
                                ? Source.of(listing, "")
                                : Source.of(listing, "").keptLocal(),
                        options(request, flags, job),
                        () -> build(entries, request, flags, job).map(run -> run.output(entries, job)))
                .map(output -> BundleFiles.unpack(output, entries, job))
                .otherwise(failure -> new Bundle(List.of(), Map.of(), List.of(), job.reads(), faultOf(failure, job)));
    }

    /** For each code, the map of the bundle's module that has it. The bundle is made once for all of an epoch's. */
    public Future<List<String>> sourceMaps(Session session, TransformMessages.BundleMaps request) {
        if (request.codes().isEmpty()) {
            return Future.succeededFuture(List.of());
        }
        Set<ModuleId> entries = Set.copyOf(request.bundle().entries());
        Maps maps = session.remember(List.of("bundle maps", entries), Maps.class, () -> {
            var job = new Job(session, ID);
            List<String> flags = flags(job.settings());
            flags.addAll(List.of("--sourcemap=external", "--outdir=."));
            flags.remove("--outdir=out");
            return new Maps(build(byOutputName(request.bundle().entries(), job), request.bundle(), flags, job)
                    .map(run -> run.mapsByHeading(job.settings())));
        });
        String none = SourceMap.EMPTY.toJson().encode();
        return maps.byHeading.map(all -> request.codes().stream()
                .map(code -> all.getOrDefault(BundleFiles.firstHeading(code), none))
                .toList());
    }

    private record Maps(Future<Map<String, String>> byHeading) {}

    /** One run of esbuild, with what was looked at for it. */
    private record Run(Esbuild.Built built, PackageImports imports, Map<Path, FileFact.Kind> listings) {
        StepOutput output(Map<String, ModuleId> entries, Job job) {
            StepOutput packed = BundleFiles.pack(built, entries, imports.lookups(), job);
            Map<Path, FileFact.Kind> reads = new HashMap<>(packed.reads());
            reads.putAll(listings);
            return new StepOutput(packed.code(), packed.sourceMap(), packed.details(), reads);
        }

        Map<String, String> mapsByHeading(Settings settings) {
            Map<String, String> texts = new HashMap<>();
            built.files()
                    .forEach(file ->
                            texts.put(file.path().toString(), file.contents().text()));
            Map<String, String> maps = new HashMap<>();
            texts.forEach((name, text) -> Optional.ofNullable(texts.get(name + ".map"))
                    .ifPresent(map -> maps.put(BundleFiles.firstHeading(text), withOwnContents(map, settings))));
            maps.remove("");
            return maps;
        }
    }

    private Future<Run> build(Map<String, ModuleId> entries, BundleRequest request, List<String> flags, Job job) {
        List<Esbuild.Entry> entryPoints = new ArrayList<>();
        entries.forEach((name, id) -> entryPoints.add(new Esbuild.Entry(name, id.path())));
        request.entries().forEach(id -> job.dependOn(id.file()));
        var imports = new PackageImports(job, request.entries(), Set.copyOf(request.provided()));
        var transformed = new TransformedPackages(imports, esbuild, job);
        Function<BuildPlugin, Future<Esbuild.Built>> with =
                plugin -> esbuild.build(job.settings().root(), entryPoints, flags, plugin);
        Future<Esbuild.Built> built = job.settings().packages().hooks() != null
                ? with.apply(transformed)
                : with.apply(imports)
                        .compose(plain -> hasGlobs(plain) ? with.apply(transformed) : Future.succeededFuture(plain));
        return built.recover(failure -> DecodedPackages.wouldMend(failure)
                        ? with.apply(new DecodedPackages(imports, job))
                        : Future.failedFuture(failure))
                .map(files -> new Run(files, imports, transformed.listings()));
    }

    /** esbuild reads whatever file a package's own map names, and only the package's may reach a browser. */
    private static String withOwnContents(String json, Settings settings) {
        SourceMap map = SourceMap.parse(json);
        List<String> contents = new ArrayList<>(map.contents());
        for (int i = 0; i < Math.min(contents.size(), map.sources().size()); i++) {
            Path file = settings.root()
                    .resolve(map.sources().get(i).replace("\0", ""))
                    .normalize();
            if (!settings.packages().isInPackage(ModuleId.of(file)) || SecretFiles.holdsSecrets(file)) {
                contents.set(i, "");
            }
        }
        return new SourceMap(map.sources(), contents, map.names(), map.mappings())
                .toJson()
                .encode();
    }

    private static boolean hasGlobs(Esbuild.Built built) {
        return built.files().stream()
                .anyMatch(file -> new String(file.contents().array(), StandardCharsets.ISO_8859_1)
                        .contains(TransformedPackages.GLOB));
    }

    /** Sorted, and named after what follows the last {@code node_modules}. */
    private static Map<String, ModuleId> byOutputName(List<ModuleId> ids, Job job) {
        Map<String, ModuleId> byPath = new TreeMap<>();
        ids.forEach(id -> byPath.put(job.nameOf(id.file()), id));
        Map<String, ModuleId> entries = new LinkedHashMap<>();
        byPath.forEach((path, id) -> {
            String name = path.replaceFirst(".*node_modules/", "")
                    .replaceFirst("\\.\\w+$", "")
                    .replaceAll("[^\\w-]", "_");
            entries.put(entries.containsKey(name) ? name + "." + entries.size() : name, id);
        });
        return entries;
    }

    private static List<String> flags(Settings settings) {
        List<String> flags = new ArrayList<>(List.of(
                "--bundle",
                "--splitting",
                "--format=esm",
                "--platform=browser",
                "--outdir=out",
                "--metafile",
                "--jsx=automatic",
                "--tsconfig-raw={}",
                "--supported:decorators=false",
                "--main-fields=" + String.join(",", settings.resolve().mainFields()),
                "--preserve-symlinks=" + settings.resolve().preserveSymlinks()));
        flags.addAll(PageEnv.nodeEnvFlags(settings));
        flags.addAll(settings.packages().flags());
        return flags;
    }

    /** Aliases hold absolute paths, which are keyed from the root. */
    private static Digest options(BundleRequest request, List<String> flags, Job job) {
        ResolveSettings resolve = job.settings().resolve();
        List<String> parts = new ArrayList<>(flags);
        for (ResolveSettings.Alias alias : resolve.aliases()) {
            Path replacement = new File(alias.replacement()).toPath();
            parts.add(alias.find().source());
            parts.add(
                    replacement.isAbsolute()
                                    && Files.exists(replacement.getRoot().resolve(replacement.getName(0)))
                            ? job.nameOf(replacement)
                            : alias.replacement());
        }
        for (List<String> names : List.of(
                resolve.conditions(),
                resolve.extensions(),
                resolve.mainFiles(),
                resolve.dedupe(),
                job.settings().packages().exclude())) {
            parts.add(String.join(",", names));
        }
        parts.add(Boolean.toString(job.settings().plugins().has(PluginSettings.Feature.RESOLVING)));
        PackageSettings packages = job.settings().packages();
        packages.linkedFolders().forEach(folder -> parts.add(job.nameOf(Path.of(folder))));
        Optional.ofNullable(packages.hooks()).ifPresent(hooks -> parts.add(hooks.key()));
        request.provided().stream().map(id -> job.nameOf(id.file())).sorted().forEach(parts::add);
        return Digest.ofParts(parts);
    }

    private static Diagnostic faultOf(Throwable failure, Job job) {
        if (!(failure instanceof EsbuildException refusal)) {
            return Diagnostic.from(job.name(), failure);
        }
        Diagnostic found = refusal.first().toDiagnostic();
        job.dependOn(job.settings().root().resolve(found.place().file()).normalize());
        return new Diagnostic(
                found.place(),
                "cannot bundle this package: " + found.problem(),
                found.frame(),
                found.place().file().endsWith("package.json")
                        ? "save this file as plain JSON, as npm needs it too."
                        : "install the package again, or list it in optimizeDeps.exclude to serve it file by file.");
    }
}
