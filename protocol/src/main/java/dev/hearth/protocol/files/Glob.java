package dev.hearth.protocol.files;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;

/** A glob as front-end tools write them: {@code * ** ? [a-z] {a,b}} and {@code @(a|b)} with its kin, over slashes. */
public final class Glob {
    private static final String SPECIAL = "*?[]{}()!\\";

    private final String glob;
    private final Pattern pattern;

    /** @throws IllegalArgumentException if a bracket is left open */
    public Glob(String glob) {
        this.glob = glob;
        this.pattern = Pattern.compile(toRegex(glob), Pattern.DOTALL);
    }

    /** A glob that matches exactly this text. */
    public static String escape(String text) {
        var escaped = new StringBuilder();
        text.chars()
                .forEach(
                        c -> escaped.append(SPECIAL.indexOf(c) >= 0 ? "\\" : "").append((char) c));
        return escaped.toString();
    }

    public String regex() {
        return pattern.pattern();
    }

    public boolean matches(String path) {
        return pattern.matcher(path).matches();
    }

    /**
     * For a glob from source code, where many stars against a long name could keep the matcher busy for years.
     *
     * @throws IllegalArgumentException once it has taken too many steps
     */
    public boolean matchesWithinLimit(String path) {
        return pattern.matcher(new MeteredPath(path)).matches();
    }

    /** The folder that holds every match: the part before the first wildcard, without its last slash. */
    public String base() {
        var literal = new StringBuilder();
        for (int i = 0; i < glob.length() && "*?[{".indexOf(glob.charAt(i)) < 0 && !opensGroup(glob, i); i++) {
            literal.append(glob.charAt(glob.charAt(i) == '\\' && i + 1 < glob.length() ? ++i : i));
        }
        return literal.substring(0, Math.max(0, literal.lastIndexOf("/")));
    }

    /** How many folders below {@link #base} a match can lie. */
    public int depth() {
        return glob.contains("**") ? Integer.MAX_VALUE : slashes(glob) - slashes(base() + "/");
    }

    private static int slashes(String text) {
        return (int) text.chars().filter(c -> c == '/').count();
    }

    private static boolean opensGroup(String glob, int i) {
        return "@+*?!".indexOf(glob.charAt(i)) >= 0 && glob.startsWith("(", i + 1);
    }

    private static String toRegex(String glob) {
        var regex = new StringBuilder();
        Deque<String> closers = new ArrayDeque<>();
        for (int i = 0; i < glob.length(); i++) {
            char c = glob.charAt(i);
            if (opensGroup(glob, i)) {
                regex.append(c == '!' ? "(?!(?:" : "(?:");
                closers.push(c == '!' ? ")(?:[./]|$))[^/]*" : c == '@' ? ")" : ")" + c);
                i++;
            } else if (c == '{') {
                regex.append("(?:");
                closers.push(")");
            } else if (!closers.isEmpty() && (c == ')' || c == '}')) {
                regex.append(closers.pop());
            } else if (!closers.isEmpty() && (c == ',' || c == '|')) {
                regex.append('|');
            } else {
                i = appendWildcardOrLiteral(glob, i, regex);
            }
        }
        return regex.toString();
    }

    /** Returns the index of the last character that it used. */
    private static int appendWildcardOrLiteral(String glob, int i, StringBuilder regex) {
        char c = glob.charAt(i);
        if (glob.startsWith("**/", i)) {
            regex.append("(?:.*/)?");
            return i + 2;
        }
        if (glob.startsWith("**", i)) {
            regex.append(".*");
            return i + 1;
        }
        if (c == '*' || c == '?') {
            regex.append(c == '*' ? "[^/]*" : "[^/]");
            return i;
        }
        int close = c == '[' ? glob.indexOf(']', i + 2) : -1;
        if (close > 0) {
            String members = glob.substring(i + 1, close).replaceAll("[\\[&]", "\\\\$0");
            regex.append('[').append(members.replaceFirst("^!", "^")).append(']');
            return close;
        }
        int last = c == '\\' && i + 1 < glob.length() ? i + 1 : i;
        char literal = glob.charAt(last);
        regex.append(literal < 128 && !Character.isLetterOrDigit(literal) ? "\\" : "")
                .append(literal);
        return last;
    }
}
