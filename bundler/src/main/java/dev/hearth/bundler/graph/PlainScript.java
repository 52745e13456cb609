package dev.hearth.bundler.graph;

import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.module.Reference.Binding;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads what linking needs from a script that has not been compiled, if the script is plain: its imports all stand at
 * the top, and the rest has no word that could need more than that.
 *
 * <p>Only the header is parsed. The rest is searched for words, in comments and strings too, so the search errs in one
 * direction: it may refuse a plain script, or take an import for used that TypeScript drops. In that case the graph has
 * a module too many, which esbuild leaves out, as it decides for itself which imports stay.
 */
final class PlainScript {
    /** Each may need linking or a define, or is compiled as the file's own tsconfig says. */
    private static final Set<String> REFUSED =
            Set.of("import", "require", "module", "exports", "await", "eval", "using", "class", "NODE_ENV");

    private static final Pattern EXPORT =
            Pattern.compile("export (?:(default)\\b|(?:const|let|var|enum|(?:async )?function) (?!enum\\b)([\\w$]++)"
                    + "|type [\\w$]|interface )");
    /** Deeper ones are left to the script step, which has the limit and its message. */
    private static final int MOST_BRACKETS = 500;

    /** What becomes of an import whose names are not used as values. */
    enum UnusedImports {
        /** In JavaScript it stays. */
        KEPT,
        /** TypeScript drops it. */
        DROPPED,
        /** Under {@code verbatimModuleSyntax} it stays, which esbuild cannot be told for one file of a bundle. */
        VERBATIM
    }

    private final String code;
    private final UnusedImports unused;
    private final Set<String> imported = new HashSet<>();
    private final Set<String> mentioned = new HashSet<>();
    private final Set<String> values = new HashSet<>();
    private final List<ModuleSyntax.Export> exports = new ArrayList<>();

    private PlainScript(String code, UnusedImports unused) {
        this.code = code;
        this.unused = unused;
    }

    /** Empty if the script is not plain. An import that TypeScript drops has no reference, and stays in the text. */
    static Optional<ModuleSyntax> scan(String code, UnusedImports unused) {
        return new PlainScript(code, unused).scan();
    }

    private Optional<ModuleSyntax> scan() {
        ImportHeader header = ImportHeader.of(code);
        for (ImportHeader.Statement statement : header.statements()) {
            for (Binding binding : statement.bindings()) {
                imported.add(binding.local());
            }
        }
        if (code.contains("@jsx")
                || !readBody(header.end())
                || (header.statements().isEmpty() && exports.isEmpty())) {
            return Optional.empty();
        }
        List<Reference> references = new ArrayList<>();
        for (ImportHeader.Statement statement : header.statements()) {
            List<Binding> used = new ArrayList<>();
            for (Binding binding : statement.isOfTypes() ? List.<Binding>of() : statement.bindings()) {
                if (unused == UnusedImports.KEPT || values.contains(binding.local())) {
                    used.add(binding);
                } else if (unused == UnusedImports.VERBATIM || mentioned.contains(binding.local())) {
                    return Optional.empty();
                }
            }
            if (statement.isBare() || !used.isEmpty() || (unused != UnusedImports.DROPPED && !statement.isOfTypes())) {
                references.add(new Reference(
                        Reference.Kind.IMPORT, statement.specifier(), statement.start(), statement.end(), used));
            }
        }
        return Optional.of(new ModuleSyntax(references, List.of(), exports, Set.of()));
    }

    private boolean readBody(int from) {
        int depth = 0;
        for (int at = from; at < code.length(); ) {
            char c = code.charAt(at);
            int end = at + 1;
            if (isNamePart(c)) {
                while (end < code.length() && isNamePart(code.charAt(end))) {
                    end++;
                }
                if (!readWord(at, end)) {
                    return false;
                }
            } else if (c == '(' || c == '[' || c == '{') {
                depth++;
            } else if (c == ')' || c == ']' || c == '}') {
                depth = Math.max(0, depth - 1);
            }
            // A name may be written with escapes.
            if (depth > MOST_BRACKETS || (c == '\\' && charAt(end) == 'u')) {
                return false;
            }
            at = end;
        }
        return true;
    }

    private boolean readWord(int start, int end) {
        String word = code.substring(start, end);
        if (word.equals("export")) {
            return readExport(start);
        }
        if (imported.contains(word)) {
            mentioned.add(word);
            if (looksLikeValue(start, end)) {
                values.add(word);
            }
        }
        return !REFUSED.contains(word);
    }

    private boolean readExport(int start) {
        Matcher found = EXPORT.matcher(code).region(start, code.length());
        if ((start > 0 && code.charAt(start - 1) != '\n') || !found.lookingAt()) {
            return false;
        }
        String name = found.group(1) != null ? found.group(1) : found.group(2);
        if (name != null) {
            // With no local name it is never taken for an import that is passed on.
            exports.add(new ModuleSyntax.Export(name, ""));
        }
        return true;
    }

    /** By convention a type's name has a capital, so such a name counts only as an element, a call or an owner. */
    private boolean looksLikeValue(int start, int end) {
        char next = charAt(end);
        if (charAt(start - 1) == '.' && charAt(start - 2) != '.') {
            return false;
        }
        boolean isElement = charAt(start - 1) == '<' && !isNamePart(charAt(start - 2));
        return !Character.isUpperCase(code.charAt(start))
                || isElement
                || next == '('
                || (next == '.' && Character.isLowerCase(charAt(end + 1)));
    }

    private char charAt(int index) {
        return index >= 0 && index < code.length() ? code.charAt(index) : ' ';
    }

    private static boolean isNamePart(char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' || c == '$';
    }
}
