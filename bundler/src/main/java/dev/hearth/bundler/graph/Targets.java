package dev.hearth.bundler.graph;

import dev.hearth.bundler.services.Services;
import dev.hearth.linking.resolve.Destination;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.SecretFiles;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.module.Reference.Kind;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolvedReferences;
import dev.hearth.protocol.settings.BuildOptions;
import dev.hearth.protocol.settings.TextPattern;
import io.vertx.core.json.JsonArray;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Turns the resolver's answers into {@link Target}s, and fails the build for an import that leads nowhere. */
final class Targets {
    private static final ModuleId EMPTY = new ModuleId(BuiltIns.EMPTY, "");
    private final Services services;
    private final Manifests manifests;
    private final Function<ModuleId, BuildModule> modules;
    private final List<Pattern> externalPatterns;

    Targets(Services services, Manifests manifests, Function<ModuleId, BuildModule> modules) {
        this.services = services;
        this.manifests = manifests;
        this.modules = modules;
        this.externalPatterns = services.options().externals().patterns().stream()
                .map(TextPattern::compile)
                .toList();
    }

    Target of(Reference reference, Resolution resolution, ModuleId importer) {
        if (reference.kind() == Kind.ACCEPTED
                || reference.kind() == Kind.HOT_NAME
                || (Destination.isImport(reference) && isExternal(reference.specifier(), resolution, importer))) {
            return new Target.External(reference.specifier());
        }
        if (resolution instanceof Resolution.Found found) {
            refuseSecrets(found.id(), reference, importer);
        }
        Destination destination = Destination.of(reference, resolution, importer, services.settings());
        if (destination instanceof Destination.Module found) {
            return module(found.id().path().equals(BuiltIns.CLIENT) ? EMPTY : found.id());
        }
        if (destination instanceof Destination.File file) {
            return forUrl(file.id());
        }
        if (destination instanceof Destination.Worker worker) {
            return new Target.Worker(modules.apply(worker.id()), worker.isClassic());
        }
        if (destination instanceof Destination.NodeModule builtIn) {
            services.terminal().warnOnce(builtIn.warning() + ", or list it in build.rollupOptions.external.");
            return module(builtIn.standIn());
        }
        return destination instanceof Destination.External external
                ? new Target.External(external.url())
                : forMissing(((Destination.Missing) destination).reason(), reference, importer);
    }

    private Target module(ModuleId id) {
        return new Target.Module(modules.apply(id));
    }

    private void refuseSecrets(ModuleId id, Reference reference, ModuleId importer) {
        if (id.isFile() && SecretFiles.holdsSecrets(id.file())) {
            throw fault(
                    reference,
                    importer,
                    "\"" + reference.specifier() + "\" is a private file, which Hearth never builds into a page",
                    "remove the import. Values for the page go in .env with the VITE_ prefix.");
        }
    }

    private Target forUrl(ModuleId id) {
        if (id.has("worker_file")) {
            return new Target.Worker(modules.apply(id.withQuery("")), false);
        }
        if (!id.isFile() || !Files.isRegularFile(id.file())) {
            return new Target.Missing("it is not a file", "name a file.");
        }
        Path publicDir = services.settings().page().publicDir();
        boolean isPublic = publicDir != null && id.file().startsWith(publicDir);
        return FileKinds.STYLES.contains(id.extension()) && !isPublic
                ? new Target.Stylesheet(modules.apply(id.withQuery("")))
                : new Target.Asset(id);
    }

    /** A call may never be made, and a URL may name something that exists only at run time. */
    private Target forMissing(Resolution.Missing missing, Reference reference, ModuleId importer) {
        boolean isNeeded = switch (reference.kind()) {
            case IMPORT, EXPORT_ALL, WORKER, CLASSIC_WORKER -> true;
            default -> false;
        };
        if (isNeeded && importer.isInPackage() && manifests.isOptionalPeer(importer, reference.specifier())) {
            return module(EMPTY);
        }
        if (isNeeded) {
            throw fault(reference, importer, missing.problem(), missing.fix());
        }
        return new Target.Missing(missing.problem(), missing.fix());
    }

    /** As Rollup does, it asks again with the file. The import stays as it was written, so only a package's can. */
    private boolean isExternal(String specifier, Resolution resolution, ModuleId importer) {
        // A function that keeps only relative imports would otherwise take Hearth's own modules for packages.
        if (specifier.startsWith(BuiltIns.PREFIX)) {
            return false;
        }
        return isListed(specifier, importer, false)
                || (resolution instanceof Resolution.Found found
                        && found.id().isInPackage()
                        && !specifier.startsWith(".")
                        && isListed(found.id().toString(), importer, true));
    }

    private boolean isListed(String id, ModuleId importer, boolean isResolved) {
        BuildOptions.Externals externals = services.options().externals();
        String function = externals.function();
        if (function == null) {
            return externals.names().contains(id)
                    || externalPatterns.stream()
                            .anyMatch(pattern -> pattern.matcher(id).find());
        }
        Object verdict = services.call(function, JsonArray.of(id, importer.toString(), isResolved));
        return verdict != null && !verdict.equals(false);
    }

    private DiagnosticException fault(Reference reference, ModuleId importer, String problem, String fix) {
        return new DiagnosticException(
                ResolvedReferences.faultAt(importer, reference.specifier(), services.root(), problem, fix));
    }
}
