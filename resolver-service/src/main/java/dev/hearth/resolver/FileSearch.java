package dev.hearth.resolver;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.resolve.ResolveMessages.Kind;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** From a path as written to a file: extensions, TypeScript sources, Sass partials, main fields and index files. */
final class FileSearch {
    private static final Map<String, List<String>> SOURCES_OF = Map.of(
            ".js", List.of(".ts", ".tsx"), ".jsx", List.of(".tsx"), ".mjs", List.of(".mts"), ".cjs", List.of(".cts"));
    private static final Pattern MODULE_SYNTAX =
            Pattern.compile("(?m)(?:^|[;}])\\s*(?:export\\s*[{*]|export\\s+\\w|import\\s*[{*\"']|import\\s+\\w)");

    private final FileTree tree;
    private final Rules rules;
    private final Lookups lookups;

    FileSearch(FileTree tree, Rules rules, Lookups lookups) {
        this.tree = tree;
        this.rules = rules;
        this.lookups = lookups;
    }

    @Nullable
    Node load(Route route) {
        return load(route, true);
    }

    private @Nullable Node load(Route route, boolean readManifest) {
        Node folder = tree.findFolder(route.start(), route.folders(), lookups);
        if (folder != null && !route.last().isEmpty()) {
            Node file = loadAsFile(folder, route.last());
            if (file != null) {
                return file;
            }
            folder = tree.findFolder(folder, List.of(route.last()), lookups);
        }
        if (folder == null) {
            return null;
        }
        return readManifest ? loadAsDirectory(folder) : loadIndex(folder);
    }

    /** LOAD_AS_FILE in Node's CommonJS algorithm. */
    @Nullable
    Node loadAsFile(Node folder, String name) {
        Node file = withExtensions(folder, name);
        return file == null && rules.kind() == Kind.SASS ? withExtensions(folder, "_" + name) : file;
    }

    private @Nullable Node withExtensions(Node folder, String name) {
        Node file = tree.findFile(folder, name, lookups);
        int dot = name.lastIndexOf('.');
        if (file == null && dot > 0) {
            file = first(folder, name.substring(0, dot), SOURCES_OF.getOrDefault(name.substring(dot), List.of()));
        }
        return file == null ? first(folder, name, rules.extensions()) : file;
    }

    private @Nullable Node first(Node folder, String stem, List<String> extensions) {
        for (String extension : extensions) {
            Node file = tree.findFile(folder, stem + extension, lookups);
            if (file != null) {
                return file;
            }
        }
        return null;
    }

    /** LOAD_AS_DIRECTORY, with the fields that bundlers read before {@code main}. */
    @Nullable
    Node loadAsDirectory(Node folder) {
        Manifest manifest = tree.manifest(folder, lookups);
        if (manifest == null) {
            return loadIndex(folder);
        }
        for (String field : rules.mainFields()) {
            Node entry = entry(manifest.valid(), field);
            if (entry != null) {
                return field.equals("browser") ? preferModule(manifest, entry) : entry;
            }
        }
        Node main = entry(manifest.valid(), "main");
        boolean fits = main != null
                && (rules.isScript()
                        || rules.kind() == Kind.URL
                        || rules.extensions().contains("." + FilePaths.extension(main.name())));
        return fits ? main : loadIndex(folder);
    }

    private @Nullable Node entry(Manifest manifest, String field) {
        String path = manifest.text(field);
        JsonObject map = field.equals("browser") ? manifest.browserMap() : null;
        if (map != null && map.getValue(".") instanceof String main) {
            path = main;
        }
        return path == null ? null : load(Route.of(manifest.folder(), path), false);
    }

    /** Many packages name a script-tag build as {@code browser}. As in Vite, an import then takes {@code module}. */
    private Node preferModule(Manifest manifest, Node browser) {
        Node module =
                rules.kind() == Kind.IMPORT && rules.mainFields().contains("module") ? entry(manifest, "module") : null;
        if (module == null || module == browser) {
            return browser;
        }
        byte[] code = TextFiles.readBytes(browser.path(), tree.display(browser)).orElse(new byte[0]);
        return MODULE_SYNTAX.matcher(new String(code, UTF_8)).find() ? browser : module;
    }

    /** LOAD_INDEX. */
    private @Nullable Node loadIndex(Node folder) {
        for (String index : rules.mainFiles()) {
            Node file = first(folder, index, rules.extensions());
            if (file == null && rules.kind() == Kind.SASS) {
                file = first(folder, "_" + index, rules.extensions());
            }
            if (file != null) {
                return file;
            }
        }
        return null;
    }
}
