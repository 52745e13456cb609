package dev.hearth.transform.script;

import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.sourcemap.Splice;
import dev.hearth.transform.syntax.FunctionSpan;
import dev.hearth.transform.syntax.Tokens;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Gives classes and functions back the {@code name} that was typed. esbuild calls a class that refers to itself
 * {@code _Name}, and a function that shadows a variable {@code name2}. Its own {@code --keep-names} would make
 * functions call a helper, which breaks one that is turned into text for a worker. No line moves.
 */
public final class FunctionNames {
    private static final Pattern RENAMED = Pattern.compile("_?+(.*?\\D)\\d*");

    private static final String DEFINE = "globalThis.Object.defineProperty(";

    private FunctionNames() {}

    /** A name that the source does not hold is one that esbuild made. */
    static Tokens restore(Tokens tokens, String source) {
        return restore(tokens, name -> {
            String made = tokens.text(name);
            if (source.contains(made)) {
                return "";
            }
            Matcher parts = RENAMED.matcher(made);
            String stem = parts.matches() ? parts.group(1) : "";
            String plain = made.startsWith("_") ? made.substring(1) : made;
            return !plain.equals(made) && source.contains(plain) ? plain : source.contains(stem) ? stem : "";
        });
    }

    /** In a bundle the sources are not at hand, so only {@code Name = class _Name} is known to be esbuild's. */
    public static Tokens restoreInBundle(Tokens tokens) {
        return restore(tokens, name -> {
            String variable = tokens.text(name - 3);
            return tokens.are(name - 2, "=", "class", "_" + variable) ? variable : "";
        });
    }

    private static Tokens restore(Tokens tokens, IntFunction<String> typedNameAt) {
        Splice splice = null;
        for (int i = 0; i < tokens.count(); i++) {
            boolean isClass = tokens.is(i, "class");
            if ((isClass || tokens.is(i, "function")) && looksRenamed(tokens, i + 1) && !tokens.followsDot(i)) {
                String typed = typedNameAt.apply(i + 1);
                if (!typed.isEmpty()) {
                    splice = splice == null ? new Splice(tokens.code()) : splice;
                    if (isClass) {
                        nameClass(tokens, i, typed, splice);
                    } else {
                        nameFunction(tokens, i, typed, splice);
                    }
                }
            }
        }
        return splice == null ? tokens : Tokens.of(splice.apply());
    }

    private static boolean looksRenamed(Tokens tokens, int name) {
        return tokens.type(name) == Tokens.TokenType.NAME
                && (tokens.code().charAt(tokens.start(name)) == '_'
                        || Character.isDigit(tokens.code().charAt(tokens.end(name) - 1)));
    }

    /** A class may have a static {@code name} of its own, which stays. */
    private static void nameClass(Tokens tokens, int keyword, String typed, Splice splice) {
        int body = keyword + 2;
        while (body < tokens.count() && tokens.type(body) != Tokens.TokenType.OPEN_CLASS) {
            body = Math.max(body, tokens.partner(body)) + 1;
        }
        String isUnset = "globalThis.Object.getOwnPropertyDescriptor(this, \"name\").value === "
                + ScriptText.quote(tokens.text(keyword + 1));
        splice.insert(tokens.end(body), " static { if (" + isUnset + ") " + DEFINE + "this" + naming(typed) + "; }");
    }

    private static void nameFunction(Tokens tokens, int keyword, String typed, Splice splice) {
        int first = tokens.is(keyword - 1, "async") ? keyword - 1 : keyword;
        FunctionSpan.startingAt(tokens, first).ifPresent(span -> {
            boolean isDeclaration = first == 0 || tokens.isAny(first - 1, ";{}");
            if (isDeclaration) {
                splice.insert(tokens.end(span.last()), " " + DEFINE + tokens.text(keyword + 1) + naming(typed) + ";");
            } else if (tokens.isAny(first - 1, "(,=") || tokens.is(first - 1, "return")) {
                splice.insert(tokens.start(first), DEFINE).insert(tokens.end(span.last()), naming(typed));
            }
        });
    }

    private static String naming(String typed) {
        return ", \"name\", { value: " + ScriptText.quote(typed) + " })";
    }
}
