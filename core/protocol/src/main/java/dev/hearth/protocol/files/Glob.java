package dev.hearth.protocol.files;

import java.util.regex.Pattern;

/**
 * A glob as picomatch reads it, over slashes: {@code * ** ? [a-z] {a,b} {1..3} (a|b)}, and {@code @(a|b)} with its kin.
 * Unlike there, round brackets without a bar stand for themselves, as folders of routes have such names.
 */
public final class Glob {
    private static final String SPECIAL = "*?[]{}()|!\\";

    private final String glob;
    private final Pattern pattern;

    /** @throws IllegalArgumentException if a bracket is left open */
    public Glob(String glob) {
        this(glob, true);
    }

    public Glob(String glob, boolean isCaseSensitive) {
        this.glob = glob;
        int anyCase = Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE;
        this.pattern =
                Pattern.compile(new GlobRegex(glob).translate(), Pattern.DOTALL | (isCaseSensitive ? 0 : anyCase));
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
        for (int i = 0;
                i < glob.length() && "*?[{".indexOf(glob.charAt(i)) < 0 && !GlobRegex.opensGroup(glob, i);
                i++) {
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
}
