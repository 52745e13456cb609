package dev.hearth.protocol.module;

import java.util.HexFormat;

/** Writes values as JavaScript source. */
public final class ScriptText {
    private ScriptText() {}

    /** A string literal on one line, which is valid JSON too. */
    public static String quote(String text) {
        int plain = 0;
        while (plain < text.length() && !needsEscape(text.charAt(plain))) {
            plain++;
        }
        var out = new StringBuilder(text.length() + 16).append('"').append(text.substring(0, plain));
        for (int i = plain; i < text.length(); i++) {
            char c = text.charAt(i);
            if (!needsEscape(c)) {
                out.append(c);
            } else if (c == '"' || c == '\\' || c == '\n') {
                out.append('\\').append(c == '\n' ? 'n' : c);
            } else {
                out.append("\\u").append(HexFormat.of().toHexDigits(c));
            }
        }
        return out.append('"').toString();
    }

    /** {@code .name}, or {@code ["name"]} where that is no identifier. */
    public static String member(String name) {
        return isIdentifier(name) ? "." + name : "[" + quote(name) + "]";
    }

    /** As a property key, or as a name in an import or export clause. */
    public static String key(String name) {
        return isIdentifier(name) ? name : quote(name);
    }

    public static boolean isIdentifier(String name) {
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            boolean letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '$';
            if (!letter && (i == 0 || c < '0' || c > '9')) {
                return false;
            }
        }
        return !name.isEmpty();
    }

    private static boolean needsEscape(char c) {
        return c < ' ' || c == '"' || c == '\\' || c == '\u2028' || c == '\u2029';
    }
}
