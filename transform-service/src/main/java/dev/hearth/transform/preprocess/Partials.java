package dev.hearth.transform.preprocess;

import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.transform.compilers.StylePartials;
import dev.hearth.transform.compilers.Task;
import io.vertx.core.Future;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Finds and reads the files that a preprocessor imports.
 *
 * @deprecated use {@link StylePartials}
 */
@Deprecated
public final class Partials {
    private Partials() {}

    public static Future<Optional<Path>> find(
            String specifier, Path importer, ResolveMessages.Kind kind, List<String> loadPaths, Task task) {
        return StylePartials.find(specifier, importer, kind, loadPaths, task);
    }

    public static Future<Optional<Path>> find(
            String specifier,
            Path importer,
            ResolveMessages.Kind kind,
            List<String> loadPaths,
            Task task,
            Consumer<Resolution.Missing> misses) {
        return StylePartials.find(specifier, importer, kind, loadPaths, task, misses);
    }

    public static String read(Path file, Task task) {
        return StylePartials.read(file, task);
    }
}
