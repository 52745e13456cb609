package dev.hearth.transform.css;

import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.Sheet;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** What the module of a stylesheet has in a Reboost project, and in no other. */
final class ReboostSheets {
    /** The adapter's {@code CSSPlugin} ends a sheet with what its options ask of that sheet. */
    private static final Pattern NOTE = Pattern.compile("/\\*! hearth-sheet ([A-Za-z\\d+/=]+) \\*/");

    private ReboostSheets() {}

    /** Whether the sheet's names are {@code local} or {@code global}, or {@code none} if it is no CSS module. */
    static Optional<String> scopeOf(String css, Settings settings) {
        return noteIn(css, settings).map(note -> note.getString("scope"));
    }

    /** Leaves out the URLs that the {@code url} option keeps as they were written. */
    static List<StyleScanner.Url> followed(List<StyleScanner.Url> urls, String css, Settings settings) {
        JsonArray kept =
                noteIn(css, settings).map(note -> note.getJsonArray("keptUrls")).orElse(null);
        return kept == null
                ? urls
                : urls.stream().filter(url -> !kept.contains(url.value())).toList();
    }

    static String withoutNote(String css, Settings settings) {
        return applies(settings) ? NOTE.matcher(css).replaceAll("") : css;
    }

    /** No page links an entry's styles, so in a build too each sheet's module puts its text on the page. */
    static String inBuild(String classExports, Settings settings) {
        if (!applies(settings)) {
            return classExports;
        }
        return "const css = " + Sheet.INLINE_TEXT + ";\n"
                + "globalThis.document?.head.append(Object.assign(document.createElement(\"style\"),"
                + " { textContent: css }));\n"
                + withToString(classExports, "css");
    }

    /** An expression for the argument of {@code url()}, which Reboost writes with no quotes. */
    static String quotedIfNeeded(String address) {
        return "(/[\\s\"'()\\\\]/.test(" + address + ") ? JSON.stringify(" + address + ") : " + address + ")";
    }

    /** Adds a default export, and a {@code toString} that gives the latest text even to importers of an older one. */
    static String withText(String classExports, Settings settings) {
        return applies(settings)
                ? "import.meta.hot.data.css = css;\n" + withToString(classExports, "import.meta.hot.data.css")
                : classExports;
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

    private static String withToString(String classExports, String text) {
        if (classExports.contains("$toString as")) {
            return classExports;
        }
        return (classExports.isEmpty() ? "const classes = {};\nexport { classes as default };\n" : classExports)
                + "const toString = () => " + text + ";\n"
                + "Object.defineProperty(classes, \"toString\", { value: toString });\n"
                + "export { toString };\n";
    }

    private static Optional<JsonObject> noteIn(String css, Settings settings) {
        return applies(settings)
                ? NOTE.matcher(css)
                        .results()
                        .findFirst()
                        .map(note ->
                                new JsonObject(Buffer.buffer(Base64.getDecoder().decode(note.group(1)))))
                : Optional.empty();
    }

    private static boolean applies(Settings settings) {
        return settings.compile().frameworks().containsKey("reboost");
    }
}
