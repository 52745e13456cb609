package dev.hearth.transform.css;

import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.json.JsonObject;
import java.util.Optional;

/** What the module of a stylesheet has in a Reboost project, and in no other. */
final class ReboostSheets {
    private ReboostSheets() {}

    /** Adds a default export, and a {@code toString} that gives the latest text even to importers of an older one. */
    static String withText(String classExports, Settings settings) {
        if (!settings.compile().frameworks().containsKey("reboost") || classExports.contains("$toString as")) {
            return classExports;
        }
        return (classExports.isEmpty() ? "const classes = {};\nexport { classes as default };\n" : classExports)
                + "import.meta.hot.data.css = css;\n"
                + "const toString = () => import.meta.hot.data.css;\n"
                + "Object.defineProperty(classes, \"toString\", { value: toString });\n"
                + "export { toString };\n";
    }

    /** The import that gives a {@code url()} its address, where plugins load files and so may choose one. */
    static Optional<String> specifierOf(StyleScanner.Url url, Settings settings) {
        String options = settings.compile().frameworks().get("reboost");
        String path = url.path();
        if (options == null || path.startsWith("/") || !new JsonObject(options).getBoolean("importsUrls", false)) {
            return Optional.empty();
        }
        String name = UrlPaths.decode(path).orElse(path);
        return Optional.of(name.startsWith("~") ? name.substring(1) : name.startsWith(".") ? name : "./" + name);
    }
}
