package dev.hearth.transform.script;

import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.transform.pipeline.Source;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finishes esbuild's conversion of CommonJS, which exports only a default. No scan can find every name that such a
 * module sets, so it also exports a namespace made at run time, and linking reads named imports from that.
 */
public final class CommonJs {
    private static final String CONVERTED = "export default require_";
    private static final Pattern USES_COMMONJS =
            Pattern.compile("\\bmodule\\s*\\.\\s*exports\\b|\\bexports\\s*[.\\[,]|\\brequire\\s*\\(");
    private static final Pattern ASKS_FOR_COMMONJS = Pattern.compile("\\btypeof\\s+(?:module|exports)\\b");
    private static final Pattern ASSIGNED_NAME =
            Pattern.compile("exports\\.([A-Za-z_$][\\w$]*)\\s*=[^=]|exports,\\s*[\"']([A-Za-z_$][\\w$]*)[\"']");

    private CommonJs() {}

    /**
     * esbuild takes any file that has no export and mentions {@code this} or {@code module} for CommonJS. A script that
     * only asks whether {@code module} exists sets a global when a browser loads it, and must do so here too,
     * unless it belongs to a package.
     */
    static boolean isMistakenFor(String output, Source source, boolean isOfPackage) {
        if (conversionIn(output) < 0 || source.language().startsWith("c")) {
            return false;
        }
        return source.language().startsWith("m")
                || !USES_COMMONJS.matcher(source.code()).find()
                || (!isOfPackage && ASKS_FOR_COMMONJS.matcher(source.code()).find());
    }

    public static boolean isConverted(String output) {
        return conversionIn(output) >= 0;
    }

    /**
     * Empty if the output is not of CommonJS.
     *
     * @param sources texts whose plain assignments to {@code exports} become real exports, for {@code export *}
     */
    public static Optional<String> withExports(String output, List<String> sources) {
        int start = conversionIn(output);
        if (start < 0) {
            return Optional.empty();
        }
        int end = output.indexOf(';', start) + 1;
        var code = new StringBuilder("import { namespaceOf as $namespaceOf$ } from \"" + BuiltIns.COMMONJS + "\";")
                .append(" const $exports$ = ")
                .append(output, start + "export default ".length(), end)
                .append(" const $namespace$ = $namespaceOf$($exports$);");
        var clause = new StringJoiner(", ", " export { ", " };")
                .add("$exports$ as \"" + ModuleSyntax.COMMONJS_EXPORTS + "\"")
                .add("$namespace$ as " + ModuleSyntax.COMMONJS_NAMESPACE);
        for (String name : namesIn(sources)) {
            code.append(" const $export$")
                    .append(name)
                    .append(" = $namespace$.")
                    .append(name)
                    .append(';');
            clause.add("$export$" + name + " as " + name);
        }
        return Optional.of(output.substring(0, start) + code + clause + output.substring(end));
    }

    private static Set<String> namesIn(List<String> sources) {
        Set<String> names = new TreeSet<>(Set.of("default"));
        for (String source : sources) {
            Matcher assigned = ASSIGNED_NAME.matcher(source);
            // Searching for the word first is many times faster than the pattern, over a megabyte of React.
            for (int at = source.indexOf("exports"); at >= 0; at = source.indexOf("exports", at + 1)) {
                boolean isDefined = source.startsWith("defineProperty(", at - "defineProperty(".length());
                if (assigned.region(at, source.length()).lookingAt() && (assigned.group(1) != null || isDefined)) {
                    names.add(assigned.group(assigned.group(1) == null ? 2 : 1));
                }
            }
        }
        names.removeAll(Set.of("__esModule", ModuleSyntax.COMMONJS_NAMESPACE));
        return names;
    }

    /** The statement is the last one, though licence comments may follow it. */
    private static int conversionIn(String output) {
        int comments = output.lastIndexOf("\n/*! Bundled license information:");
        int end = comments < 0 ? output.length() - 1 : comments;
        int lastLine = output.lastIndexOf('\n', end - 1) + 1;
        return output.startsWith(CONVERTED, lastLine) && output.startsWith("();", end - 3) ? lastLine : -1;
    }
}
