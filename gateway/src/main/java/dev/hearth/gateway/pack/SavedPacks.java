package dev.hearth.gateway.pack;

import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import java.util.List;
import java.util.Optional;

/** The packs that an earlier server saved, which are served until the graph has been loaded. */
public interface SavedPacks {
    /** The script that imports the saved packs of these entries, if those are still right. */
    Future<Optional<String>> importsFor(List<String> entries);

    Future<Optional<Buffer>> pack(String name);

    /** Completes once the graph has been loaded. */
    Future<?> catchUp();
}
