package dev.hearth.protocol.settings;

import java.util.List;

/**
 * How specifiers become files.
 *
 * @param conditions without {@code import}, {@code require} and {@code default}, which the kind of import decides
 * @param extensions each with its dot
 * @param dedupe packages that are always resolved from the root
 */
public record ResolveSettings(
        List<Alias> aliases,
        List<String> conditions,
        List<String> mainFields,
        List<String> mainFiles,
        List<String> extensions,
        List<String> moduleFolders,
        List<String> dedupe,
        boolean preserveSymlinks,
        boolean tsconfigPaths) {

    public static final ResolveSettings DEFAULTS = new ResolveSettings(
            List.of(),
            List.of("module", "browser", "development"),
            List.of("browser", "module", "jsnext:main", "jsnext", "main"),
            List.of("index"),
            List.of(".mjs", ".js", ".mts", ".ts", ".jsx", ".tsx", ".json", ".cjs", ".cts"),
            List.of("node_modules"),
            List.of(),
            false,
            true);

    /** The first match is replaced, as JavaScript's {@code replace} does it. A plain name is a pattern here too. */
    public record Alias(TextPattern find, String replacement) {}
}
