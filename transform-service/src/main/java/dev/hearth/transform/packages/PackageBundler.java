package dev.hearth.transform.packages;

import static java.util.stream.Collectors.joining;

import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.engines.esbuild.EsbuildException;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.ResolveSettings;
import dev.hearth.protocol.settings.Settings;
import dev.hearth.protocol.transform.TransformMessages.Bundle;
import dev.hearth.protocol.transform.TransformMessages.BundleRequest;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Session;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.StepOutput;
import io.vertx.core.Future;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Bundles the package files that a project imports, split so that whatever two of them share exists once. */
public final class PackageBundler {
    /** Raise the first part when this package, {@code syntax} or {@code CommonJs} changes what is stored. */
    private static final String VERSIONS = "2, esbuild " + Esbuild.VERSION;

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
                        Source.of(listing, ""),
                        options(request, flags, job),
                        () -> build(entries, request, flags, job))
                .map(output -> BundleFiles.unpack(output, entries, job))
                .otherwise(failure -> new Bundle(List.of(), Map.of(), List.of(), job.reads(), faultOf(failure, job)));
    }

    private Future<StepOutput> build(
            Map<String, ModuleId> entries, BundleRequest request, List<String> flags, Job job) {
        List<Esbuild.Entry> entryPoints = new ArrayList<>();
        entries.forEach((name, id) -> entryPoints.add(new Esbuild.Entry(name, id.path())));
        request.entries().forEach(id -> job.dependOn(id.file()));
        var imports = new PackageImports(job, Set.copyOf(request.provided()));
        Path root = job.settings().root();
        return esbuild.build(root, entryPoints, flags, imports)
                .recover(failure -> DecodedPackages.wouldMend(failure)
                        ? esbuild.build(root, entryPoints, flags, new DecodedPackages(imports, job))
                        : Future.failedFuture(failure))
                .map(built -> BundleFiles.pack(built, entries, imports.lookups(), job));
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
        return List.of(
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
                "--preserve-symlinks=" + settings.resolve().preserveSymlinks(),
                "--define:process.env.NODE_ENV=" + ScriptText.quote(settings.nodeEnv()));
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
