package dev.hearth.resolver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One way to read what was written.
 *
 * @param path without the query
 */
record Specifier(String path, String query) {
    private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:");

    /**
     * The likeliest first. A question mark, a hash or a percent sign usually means what it does in a URL, but may be
     * part of a file's name.
     */
    static List<Specifier> readings(String written, boolean urlFirst) {
        if (written.indexOf('?') < 0 && written.indexOf('#', 1) < 0 && written.indexOf('%') < 0) {
            return List.of(new Specifier(written, ""));
        }
        int hash = written.indexOf('#', 1);
        Specifier bare = split(hash < 0 ? written : written.substring(0, hash), false);
        var url = new Specifier(percentDecoded(bare.path), bare.query);
        return Stream.of(
                        urlFirst ? url : split(written, false),
                        split(written, false),
                        url,
                        new Specifier(written, ""),
                        split(written, true))
                .distinct()
                .toList();
    }

    static boolean isRelative(String text) {
        return text.startsWith("./") || text.startsWith("../") || text.equals(".") || text.equals("..");
    }

    static boolean hasDrive(String text) {
        return File.separatorChar == '\\' && (text.startsWith(":/", 1) || text.startsWith(":\\", 1));
    }

    static boolean isPath(String text) {
        return isRelative(text) || text.startsWith("/") || hasDrive(text);
    }

    /** In a script, a name like {@code virtual:icons} is a plugin's to resolve, and no URL. */
    static boolean isExternal(String text, boolean inScript) {
        if (text.startsWith("//") || (!inScript && text.startsWith("#"))) {
            return true;
        }
        if (text.indexOf(':') < 0 || text.startsWith("file:")) {
            return false;
        }
        Matcher scheme = SCHEME.matcher(text);
        return scheme.lookingAt()
                && (text.startsWith("//", scheme.end())
                        || text.startsWith("data:")
                        || text.startsWith("blob:")
                        || (!inScript && !text.startsWith("pkg:")));
    }

    /** A {@code file:} URL as the {@code /@fs/} path of the same file. */
    static String withoutFileScheme(String text) {
        return text.startsWith("file:") ? "/@fs/" + text.replaceFirst("^file:(//(localhost)?)?/", "") : text;
    }

    private static Specifier split(String text, boolean atLastMark) {
        int mark = atLastMark ? text.lastIndexOf('?') : text.indexOf('?');
        return mark < 0 ? new Specifier(text, "") : new Specifier(text.substring(0, mark), text.substring(mark + 1));
    }

    private static String percentDecoded(String text) {
        try {
            return java.net.URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return text;
        }
    }
}
