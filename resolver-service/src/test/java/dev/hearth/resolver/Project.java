package dev.hearth.resolver;

import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Kind;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.settings.Scope;
import dev.hearth.protocol.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A tiny project to resolve in. Single quotes in a file's text stand for double ones. */
final class Project {
    final Path root;
    Settings settings;

    Project(Path folder) throws IOException {
        root = folder.toRealPath();
        settings = Settings.defaults(root);
    }

    Project write(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        Files.writeString(root.resolve(name), text.replace('\'', '"'));
        return this;
    }

    Project touch(String... names) throws IOException {
        for (String name : names) {
            write(name, "");
        }
        return this;
    }

    Project link(String name, String target) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        Files.createSymbolicLink(root.resolve(name), Path.of(target));
        return this;
    }

    Resolver resolver() {
        return new Resolver(new Scope(1, settings));
    }

    Answer answer(String specifier, String importer, Kind kind) {
        return resolver().resolve(new Question(specifier, ModuleId.of(root.resolve(importer)), kind));
    }

    String resolve(String specifier) {
        return resolve(specifier, "src/main.js", Kind.IMPORT);
    }

    /** A file's path below the root with its query, a problem with its fix, or any other resolution as it prints. */
    String resolve(String specifier, String importer, Kind kind) {
        Resolution resolution = answer(specifier, importer, kind).resolution();
        if (resolution instanceof Resolution.Missing missing) {
            return missing.problem() + " | " + missing.fix();
        }
        return resolution instanceof Resolution.Found found
                ? found.id().toString().substring(root.toString().length() + 1)
                : resolution.toString();
    }
}
