package dev.hearth.transform.syntax;

import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** Reads the import and export statements that esbuild leaves: any import, {@code export *} and one export clause. */
public final class ModuleStatements {
    private ModuleStatements() {}

    /** Whether a token starts an import or export statement. */
    public static boolean startsAt(Tokens tokens, int i) {
        return tokens.parent(i) == Tokens.NONE
                && (tokens.is(i, "export") || (tokens.is(i, "import") && !tokens.isAny(i + 1, "(.")))
                && !tokens.followsDot(i);
    }

    /** The semicolon that ends the statement. */
    public static int end(Tokens tokens, int first) {
        int i = first;
        while (i < tokens.count() && !tokens.is(i, ';')) {
            i = Math.max(i, tokens.partner(i)) + 1;
        }
        return i;
    }

    /** For an import, or an {@code export *}. */
    public static Reference reference(Tokens tokens, int first) {
        List<Reference.Binding> bindings = new ArrayList<>();
        boolean isImport = tokens.is(first, "import");
        int end = end(tokens, first);
        int i = first + 1;
        for (; i < end && tokens.type(i) != Tokens.TokenType.STRING; i++) {
            if (tokens.is(i, '{')) {
                pairs(tokens, i, (imported, local) -> bindings.add(new Reference.Binding(imported, local)));
                i = tokens.partner(i);
            } else if (isImport && tokens.is(i, '*')) {
                i += 2;
                bindings.add(new Reference.Binding("*", tokens.text(i)));
            } else if (isImport && i == first + 1) {
                bindings.add(new Reference.Binding("default", tokens.text(i)));
            }
        }
        Reference.Kind kind = isImport ? Reference.Kind.IMPORT : Reference.Kind.EXPORT_ALL;
        return new Reference(kind, tokens.value(i), tokens.start(first), tokens.end(end), bindings);
    }

    /** The exports of all clauses. */
    public static List<ModuleSyntax.Export> exports(Tokens tokens) {
        List<ModuleSyntax.Export> exports = new ArrayList<>();
        for (int i = 0; i < tokens.count(); i = Math.max(i, tokens.partner(i)) + 1) {
            if (tokens.is(i + 1, '{') && tokens.is(i, "export")) {
                pairs(tokens, i + 1, (local, exported) -> exports.add(new ModuleSyntax.Export(exported, local)));
            }
        }
        return exports;
    }

    /** Each {@code a as b} or plain {@code a} between a pair of braces. */
    private static void pairs(Tokens tokens, int brace, BiConsumer<String, String> pair) {
        for (int i = brace + 1; i < tokens.partner(brace); i += 2) {
            String before = tokens.value(i);
            i += tokens.is(i + 1, "as") ? 2 : 0;
            pair.accept(before, tokens.value(i));
        }
    }
}
