package dev.hearth.bundler.bundle;

import dev.hearth.bundler.files.Assets;
import dev.hearth.bundler.files.Location;
import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.graph.Target;
import java.util.Optional;

/** Where the files that code, sheets and pages refer to end up in one output. */
public interface Locations {
    /** Empty for a target that is left as it was written. */
    Optional<Location> of(Target target, Assets.Inlining inlining);

    /** The file that a plugin emitted under this reference. */
    Location emitted(String reference);

    /** The text of a sheet that is imported with {@code ?inline}, as an expression. */
    String inlineSheet(BuildModule module);

    /** The URL of a worker that is imported with {@code ?inline}, as an expression that holds its code. */
    String inlineWorker(BuildModule module);

    /** The same for a shared worker, which is shared only among those who give the same URL. */
    default String inlineSharedWorker(BuildModule module) {
        return inlineWorker(module);
    }
}
