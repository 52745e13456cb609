package dev.hearth.linking.resolve;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.settings.Settings;
import java.nio.file.Path;

/** What a resolution means for one reference, in development and in a build alike. */
public sealed interface Destination {
    /** A module to import: a file, a plugin's module or one of Hearth's own. */
    record Module(ModuleId id) implements Destination {}

    /** A file that is wanted by its URL. */
    record File(ModuleId id) implements Destination {}

    record Worker(ModuleId id, boolean isClassic) implements Destination {}

    /** One of Node's modules, for which a stand-in is imported. */
    record NodeModule(String name, String specifier, String importer) implements Destination {
        public ModuleId standIn() {
            return new ModuleId(BuiltIns.NODE_STAND_IN + name, "");
        }

        public String warning() {
            return importer + " imports \"" + specifier + "\", which is part of Node and is empty in a browser."
                    + " Fix: use a package made for browsers";
        }
    }

    /** A URL that the browser loads by itself. */
    record External(String url) implements Destination {}

    record Missing(Resolution.Missing reason) implements Destination {}

    static Destination of(Reference reference, Resolution resolution, ModuleId importer, Settings settings) {
        if (resolution instanceof Resolution.Found found) {
            return ofFound(found.id(), reference);
        }
        if (resolution instanceof Resolution.Public file) {
            Path folder = requireNonNullElse(settings.page().publicDir(), settings.root());
            ModuleId named = ModuleId.parse(file.path());
            ModuleId id =
                    ModuleId.of(folder.resolve("." + named.path()).normalize()).withQuery(named.query());
            // A worker in the public folder is sent as it is.
            return namesModule(reference) ? new Module(id) : new File(id);
        }
        if (resolution instanceof Resolution.External external) {
            return new External(external.url());
        }
        if (resolution instanceof Resolution.NodeBuiltIn builtIn) {
            return new NodeModule(builtIn.name(), reference.specifier(), importer.relativeTo(settings.root()));
        }
        return resolution instanceof Resolution.Missing missing
                ? new Missing(missing)
                : new Module(new ModuleId(BuiltIns.EMPTY, ""));
    }

    /** Whether the reference loads a module into the importer's own graph. */
    static boolean isImport(Reference reference) {
        return reference.kind().isStatic() || reference.kind() == Reference.Kind.DYNAMIC_IMPORT;
    }

    private static boolean namesModule(Reference reference) {
        return isImport(reference)
                || reference.kind() == Reference.Kind.ACCEPTED
                || reference.kind() == Reference.Kind.HOT_NAME;
    }

    private static Destination ofFound(ModuleId id, Reference reference) {
        if (id.path().startsWith(BuiltIns.NODE_STAND_IN) && id.path().contains("?")) {
            ModuleId named = ModuleId.parse(id.path().substring(BuiltIns.NODE_STAND_IN.length()));
            return new NodeModule(named.path(), named.path(), named.query());
        }
        return switch (reference.kind()) {
            case URL, STYLE_URL -> new File(id);
            case WORKER -> new Worker(id, false);
            case CLASSIC_WORKER -> new Worker(id, true);
            default -> new Module(id);
        };
    }
}
