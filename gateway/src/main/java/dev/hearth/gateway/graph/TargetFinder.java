package dev.hearth.gateway.graph;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.gateway.guard.FileGate;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.module.Reference.Kind;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.settings.Settings;
import java.nio.file.Path;
import java.util.function.Function;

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
        if (resolution instanceof Resolution.Found found) {
            return forModule(found.id(), reference, importer);
        }
        if (resolution instanceof Resolution.Public file) {
            Path folder = requireNonNullElse(settings.page().publicDir(), settings.root());
            ModuleId named = ModuleId.parse(file.path());
            ModuleId id =
                    ModuleId.of(folder.resolve("." + named.path()).normalize()).withQuery(named.query());
            boolean isWorker = reference.kind() == Kind.WORKER || reference.kind() == Kind.CLASSIC_WORKER;
            return isWorker ? new Target.Asset(id) : forModule(id, reference, importer);
        }
        if (resolution instanceof Resolution.External external) {
            return new Target.External(external.url());
        }
        if (resolution instanceof Resolution.Missing missing) {
            if (missing.isOnlyLetterCase() && (reference.kind() == Kind.URL || reference.kind() == Kind.STYLE_URL)) {
                // A URL that leads nowhere is no fault, as a back end may answer it.
                terminal.warnOnce(
                        importer.relativeTo(settings.root()) + ": " + missing.problem() + ". Fix: " + missing.fix());
            }
            return new Target.Missing(missing.problem(), missing.fix());
        }
        if (resolution instanceof Resolution.NodeBuiltIn builtIn) {
            return nodeStandIn(builtIn.name(), reference.specifier(), importer.relativeTo(settings.root()));
        }
        return builtIn(BuiltIns.EMPTY);
    }

    private Target nodeStandIn(String name, String specifier, String importer) {
        terminal.warnOnce(importer + " imports \"" + specifier
                + "\", which is part of Node and is empty in a browser. Fix: use a package made for browsers.");
        return builtIn(BuiltIns.NODE_STAND_IN + name);
    }

    private Target builtIn(String name) {
        return new Target.Module(nodes.apply(new ModuleId(name, "")));
    }

    private Target forModule(ModuleId id, Reference reference, ModuleId importer) {
        if (id.path().equals(BuiltIns.CLIENT)) {
            return new Target.Client();
        }
        if (id.path().startsWith(BuiltIns.NODE_STAND_IN) && id.path().contains("?")) {
            ModuleId named = ModuleId.parse(id.path().substring(BuiltIns.NODE_STAND_IN.length()));
            return nodeStandIn(named.path(), named.path(), named.query());
        }
        if (id.isFile() && !gate.admitImport(id)) {
            return new Target.Missing(
                    "\"" + reference.specifier() + "\" is a private file, which Hearth never sends to a browser",
                    "remove the import. Values for the page go in .env with the VITE_ prefix.");
        }
        if (ResolvedModule.isBundled(id, reference, importer, settings)) {
            return new Target.Bundled(id);
        }
        return switch (reference.kind()) {
            case URL, STYLE_URL -> new Target.Asset(id);
            case WORKER -> new Target.Module(nodes.apply(id.plus("worker_file")));
            case CLASSIC_WORKER -> new Target.Module(nodes.apply(id.plus("worker_file=classic")));
            default -> new Target.Module(nodes.apply(id));
        };
    }
}
