package dev.hearth.gateway.resume;

import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import java.util.List;
import java.util.Optional;

/** A page's packs that can be served before the graph has been loaded. */
interface ReadyPage {
    /** The URLs of the page's own modules. */
    List<String> entries();

    /** The script that loads the packs. */
    String imports();

    List<String> packNames();

    /** Whether the project's own code in a pack has a dynamic import. */
    boolean importsLazily(String pack);

    /** Empty if it is damaged. */
    Optional<Buffer> pack(String name);

    /** Whether all that it was made from is still the same. */
    Future<Boolean> holds();
}
