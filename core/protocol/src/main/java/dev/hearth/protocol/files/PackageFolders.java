package dev.hearth.protocol.files;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;

/** Finds the installed package that a path lies in, and reads a package's manifest. Paths have forward slashes. */
public final class PackageFolders {
    private static final String PACKAGES = "node_modules/";

    private PackageFolders() {}

    /** The innermost package's folder, with a slash at its end. It is empty if the path lies in no package. */
    public static String folderOf(String path) {
        return path.substring(0, endOfName(path, startOfName(path)) + 1);
    }

    /** The name under which that package is installed, with its scope. It is empty if the path lies in no package. */
    public static String nameOf(String path) {
        int start = startOfName(path);
        int end = endOfName(path, start);
        return end < 0 ? "" : path.substring(start, end);
    }

    /** A manifest that is missing or broken is empty here, as the resolver reports a broken one. */
    public static JsonObject manifestIn(Path folder) {
        try {
            return TextFiles.read(folder.resolve("package.json"), "package.json")
                    .map(JsonObject::new)
                    .orElseGet(JsonObject::new);
        } catch (DecodeException | DiagnosticException broken) {
            return new JsonObject();
        }
    }

    private static int startOfName(String path) {
        int start = path.lastIndexOf("/" + PACKAGES) + 1;
        return path.startsWith(PACKAGES, start) ? start + PACKAGES.length() : -1;
    }

    private static int endOfName(String path, int start) {
        int slash = start < 0 ? -1 : path.indexOf('/', start);
        return slash >= 0 && path.startsWith("@", start) ? path.indexOf('/', slash + 1) : slash;
    }
}
