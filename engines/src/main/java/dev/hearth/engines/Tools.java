package dev.hearth.engines;

import java.io.IOException;
import java.nio.file.Path;

/** The npm packages that ship with Hearth, which the build installs from {@code engines/tools/package.json}. */
public final class Tools {
    private Tools() {}

    public static Path file(String pathInNodeModules) {
        return own("node_modules").resolve(pathInNodeModules);
    }

    /** One of Hearth's own files beside the packages, by its real path: the host script, or GraalJS. */
    public static Path own(String path) {
        Path folder = Path.of(System.getProperty("hearth.tools", "engines/tools"));
        try {
            return folder.toRealPath().resolve(path);
        } catch (IOException missing) {
            return folder.toAbsolutePath().resolve(path);
        }
    }
}
