package dev.hearth.gateway.graph;

import dev.hearth.gateway.guard.FileGate;
import dev.hearth.linking.resolve.Destination;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.module.Reference.Kind;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.settings.Settings;
import java.util.function.Function;
import java.util.function.Supplier;

/** Turns the resolver's answers into {@link Target}s. Every file that code reaches passes the gate here. */
final class TargetFinder {
    private final Settings settings;
    private final FileGate gate;
    private final Terminal terminal;
    private final Function<ModuleId, ModuleNode> nodes;

    TargetFinder(Settings settings, FileGate gate, Terminal terminal, Function<ModuleId, ModuleNode> nodes) {
        this.settings = settings;
        this.gate = gate;
        this.terminal = terminal;
        this.nodes = nodes;
    }

    Target targetOf(Reference reference, Resolution resolution, ModuleId importer) {
        if (terminal.isDebugging()) {
            terminal.debug((importer.relativeTo(settings.root()) + ": \"" + reference.specifier() + "\" → "
                            + describe(resolution))
                    .replace("\0", ""));
        }
        Destination destination = Destination.of(reference, resolution, importer, settings);
        if (destination instanceof Destination.Module module) {
            return admitted(module.id(), reference, () -> forModule(module.id(), reference, importer));
        }
        if (destination instanceof Destination.File file) {
            return admitted(file.id(), reference, () -> new Target.Asset(file.id()));
        }
        if (destination instanceof Destination.Worker worker) {
            ModuleId id = worker.id().plus(worker.isClassic() ? "worker_file=classic" : "worker_file");
            return admitted(worker.id(), reference, () -> new Target.Module(nodes.apply(id)));
        }
        if (destination instanceof Destination.NodeModule builtIn) {
            terminal.warnOnce(builtIn.warning() + ".");
            return new Target.Module(nodes.apply(builtIn.standIn()));
        }
        if (destination instanceof Destination.External external) {
            return new Target.External(external.url());
        }
        Resolution.Missing missing = ((Destination.Missing) destination).reason();
        if (missing.isOnlyLetterCase() && (reference.kind() == Kind.URL || reference.kind() == Kind.STYLE_URL)) {
            // A URL that leads nowhere is no fault, as a back end may answer it.
            terminal.warnOnce(
                    importer.relativeTo(settings.root()) + ": " + missing.problem() + ". Fix: " + missing.fix());
        }
        return new Target.Missing(missing.problem(), missing.fix());
    }

    private String describe(Resolution resolution) {
        return resolution instanceof Resolution.Found found
                ? found.id().relativeTo(settings.root())
                : resolution.toString();
    }

    private Target admitted(ModuleId id, Reference reference, Supplier<Target> target) {
        return !id.isFile() || gate.admitImport(id)
                ? target.get()
                : new Target.Missing(
                        "\"" + reference.specifier() + "\" is a private file, which Hearth never sends to a browser",
                        "remove the import. Values for the page go in .env with the VITE_ prefix.");
    }

    private Target forModule(ModuleId id, Reference reference, ModuleId importer) {
        if (id.path().equals(BuiltIns.CLIENT)) {
            return new Target.Client();
        }
        return ResolvedModule.isBundled(id, reference, importer, settings)
                ? new Target.Bundled(id)
                : new Target.Module(nodes.apply(id));
    }
}
