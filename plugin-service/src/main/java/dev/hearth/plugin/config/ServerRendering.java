package dev.hearth.plugin.config;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The frameworks that render on a server and have a config file of their own. The host script knows the others. */
final class ServerRendering {
    private static final Map<String, String> FRAMEWORKS = Map.of("nuxt", "Nuxt", "astro", "Astro", "next", "Next.js");

    private ServerRendering() {}

    /** For a folder that has no config which Hearth reads. One with a page of its own can be served all the same. */
    static void refuseIn(Path folder) {
        if (folder.resolve("index.html").toFile().exists()) {
            return;
        }
        FRAMEWORKS.forEach((stem, framework) -> {
            for (String extension : List.of("ts", "mjs", "js", "mts")) {
                String name = stem + ".config." + extension;
                if (folder.resolve(name).toFile().isFile()) {
                    throw new DiagnosticException(
                            name,
                            framework + " needs server-side rendering, which Hearth does not do",
                            "run this project with the framework's own command.");
                }
            }
        });
    }
}
