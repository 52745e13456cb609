package dev.hearth.launcher.create;

import dev.hearth.engines.Tools;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Where a new project gets Hearth, as a dependency in {@code package.json}. It is never a bare version, because the
 * name {@code hearth} on the public registry is not this project's.
 */
final class HearthSource {
    private static final String FILE = "file:";
    private static final String FIX = "give --hearth the path of Hearth's tarball, or its git URL.";

    private HearthSource() {}

    /** Whether it names its own place, and means the same in any folder. An alias of another package does. */
    static boolean holdsAnywhere(String source) {
        return source.matches("(git[+:]|https?:|github:|gitlab:|bitbucket:|file:/|workspace:|npm:(?!hearth(@|$))).+");
    }

    static String given(String source) {
        if (holdsAnywhere(source)) {
            return source;
        }
        Path path = Path.of(source.replaceFirst("^" + FILE, ""));
        if (!Files.exists(path)) {
            throw new DiagnosticException(
                    "--hearth", source + " is no file or URL, and a version would name someone else's package", FIX);
        }
        return ofPath(path);
    }

    /** The tarball or git URL that npm installed the running Hearth from, or else its folder. */
    static String ofThisOne() {
        Path root = Tools.own("../..").normalize();
        if (!Files.exists(root.resolve("npm/hearth.cjs"))) {
            throw new DiagnosticException("create", "this copy of Hearth is not one that npm can install", FIX);
        }
        return installedFrom(root).orElseGet(() -> ofPath(root));
    }

    private static Optional<String> installedFrom(Path root) {
        Path packages = FilePaths.folderOf(root);
        String resolved;
        try {
            resolved = new JsonObject(Files.readString(packages.resolve(".package-lock.json")))
                    .getJsonObject("packages", new JsonObject())
                    .getJsonObject("node_modules/" + root.getFileName(), new JsonObject())
                    .getString("resolved", "");
        } catch (IOException | DecodeException notByNpm) {
            return Optional.empty();
        }
        if (resolved.startsWith(FILE)) {
            return Optional.of(packages.resolveSibling(resolved.substring(FILE.length())))
                    .filter(Files::exists)
                    .map(HearthSource::ofPath);
        }
        return Optional.of(resolved).filter(HearthSource::holdsAnywhere);
    }

    private static String ofPath(Path path) {
        return FILE + FilePaths.slashed(path.toAbsolutePath().normalize());
    }
}
