package dev.hearth.protocol.settings;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.regex.MatchResult;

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
    public record Alias(TextPattern find, String replacement) {
        /** The specifier with the replacement in the place of what {@code find} has matched in it. */
        public String rewrite(String specifier, MatchResult match) {
            return specifier.substring(0, match.start()) + expand(match) + specifier.substring(match.end());
        }

        /** As JavaScript does: a dollar sign that names no group stands for itself, and so does a backslash. */
        private String expand(MatchResult match) {
            var text = new StringBuilder();
            int at = 0;
            while (at < replacement.length()) {
                char next =
                        replacement.charAt(at) == '$' && at + 1 < replacement.length() ? replacement.charAt(at + 1) : 0;
                if (next == '$' || next == '&') {
                    text.append(next == '$' ? "$" : match.group());
                    at += 2;
                } else if (next >= '1' && next <= '9' && next - '0' <= match.groupCount()) {
                    text.append(requireNonNullElse(match.group(next - '0'), ""));
                    at += 2;
                } else {
                    text.append(replacement.charAt(at++));
                }
            }
            return text.toString();
        }
    }
}
