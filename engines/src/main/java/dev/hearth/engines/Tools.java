package dev.hearth.engines;

import java.nio.file.Path;

/** The npm packages that ship with Hearth, which the build installs from {@code engines/tools/package.json}. */
public final class Tools {
    private Tools() {}

    public static Path file(String pathInNodeModules) {
        return Path.of(System.getProperty("hearth.tools", "engines/tools"), "node_modules", pathInNodeModules)
                .toAbsolutePath();
    }
}
