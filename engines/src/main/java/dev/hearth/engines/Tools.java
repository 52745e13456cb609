package dev.hearth.engines;

import java.io.IOException;
import java.nio.file.Path;

/** The npm packages that ship with Hearth, which the build installs from {@code engines/tools/package.json}. */
public final class Tools {
    private Tools() {}

    /**
     * Looks as Node does, in each {@code node_modules} from the tools' folder up. The npm package leaves the programs
     * for one platform to the package manager, which puts them inside Hearth, beside it, or further up.
     */
    public static Path file(String pathInNodeModules) {
        Path tools = own("");
        for (Path folder = tools; folder != null; folder = folder.getParent()) {
            Path file = folder.resolve("node_modules").resolve(pathInNodeModules);
            if (file.toFile().exists()) {
                return file;
            }
        }
        return tools.resolve("node_modules").resolve(pathInNodeModules);
    }

    /** One of Hearth's own files beside the packages, by its real path: GraalJS, say. */
    public static Path own(String path) {
        // Callers of the first release name the script host as a folder here.
        if (path.startsWith("host/")) {
            return script(path.substring("host/".length()));
        }
        Path folder = Path.of(System.getProperty("hearth.tools", "engines/tools"));
        try {
            return folder.toRealPath().resolve(path);
        } catch (IOException missing) {
            return folder.toAbsolutePath().resolve(path);
        }
    }

    /** A file or folder of the script host, which is the program that an engine runs. */
    public static Path script(String path) {
        return own("../../script-host").normalize().resolve(path);
    }
}
