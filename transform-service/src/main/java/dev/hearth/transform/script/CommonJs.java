package dev.hearth.transform.script;

import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reference;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.syntax.SyntaxScanner;
import dev.hearth.transform.syntax.Tokens;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finishes esbuild's conversion of CommonJS, which exports only a default. No scan can find every name that such a
 * module sets, so it also exports a namespace made at run time, and linking reads named imports from that.
 */
public final class CommonJs {
    private static final String CONVERTED = "export default require_";
    private static final Set<String> OWN_NAMES = Set.of("module", "exports");

    /** Added to a text, it makes esbuild take that for CommonJS. */
    static final String MARK = "\n;module.exports;";

    private static final Pattern ASSIGNED_NAME =
            Pattern.compile("exports\\.([A-Za-z_$][\\w$]*)\\s*=[^=]|exports,\\s*[\"']([A-Za-z_$][\\w$]*)[\"']");

    private CommonJs() {}

    /**
     * esbuild takes any file that has no export and uses {@code this} or {@code module} for CommonJS. One that uses
     * only {@code this} is a plain script. So is one that asks whether {@code module} exists: it sets a global when a
     * browser loads it, and must do so here too.
     *
     * @param asModule the file compiled as an ES module, where no comment or string can be taken for a name
     */
    static boolean isMeant(String asModule) {
        Tokens tokens = Tokens.of(asModule);
        boolean isUsed = false;
        for (int i = 0; i < tokens.count(); i++) {
            if (tokens.isKeyword(i, OWN_NAMES) && !tokens.isTightColon(i + 1)) {
                if (tokens.is(i - 1, "typeof")) {
                    return false;
                }
                isUsed = true;
            }
        }
        return isUsed || onlyRequires(asModule);
    }

    /** Whether compiled code calls {@code require}, without asking if there is one, and is no module otherwise. */
    static boolean onlyRequires(String output) {
        if (!output.contains("require(") || output.contains("typeof require") || output.contains("import.meta")) {
            return false;
        }
        ModuleSyntax syntax = SyntaxScanner.scan(Tokens.of(output), Set.of("require"));
        return syntax.exports().isEmpty()
                && !syntax.has(ModuleSyntax.Trait.AWAITS)
                && syntax.references().stream()
                        .map(Reference::kind)
                        .filter(Reference.Kind::isStatic)
                        .collect(Collectors.toSet())
                        .equals(Set.of(Reference.Kind.REQUIRE));
    }

    /**
     * Whether a package's file is CommonJS on its face, so that esbuild need not parse it an extra time to say so. A
     * word in a comment or a string is enough to leave the question to esbuild.
     */
    static boolean isEvident(Source source) {
        String code = source.code();
        if (!Set.of("js", "cjs").contains(source.language())
                || !(code.contains("\nexports.") || code.contains("\nmodule.exports = "))) {
            return false;
        }
        return Stream.of("import", "export", "await").noneMatch(keyword -> hasWord(code, keyword));
    }

    private static boolean hasWord(String code, String word) {
        for (int at = code.indexOf(word); at >= 0; at = code.indexOf(word, at + 1)) {
            int end = at + word.length();
            if (end == code.length() || !Character.isJavaIdentifierPart(code.charAt(end))) {
                return true;
            }
        }
        return false;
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

    /** For a lazy chunk of CommonJS, which its importer unwraps: only a clause can export in compiled code. */
    public static String withExportClause(String output) {
        int start = conversionIn(output);
        if (start < 0) {
            return output;
        }
        int end = output.indexOf(';', start) + 1;
        return output.substring(0, start) + "const $exports$ = "
                + output.substring(start + "export default ".length(), end) + " export { $exports$ as default };"
                + output.substring(end);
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
