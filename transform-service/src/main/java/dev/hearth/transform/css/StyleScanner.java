package dev.hearth.transform.css;

import dev.hearth.protocol.files.UrlPaths;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the URLs and the {@code @import} rules of a stylesheet, passing over comments and strings. */
public final class StyleScanner {
    private static final Pattern HEX_ESCAPE = Pattern.compile("\\\\(?:(\\p{XDigit}{1,5})\\s?|(.))");

    private final String css;
    private final List<Url> urls = new ArrayList<>();
    private final List<ImportRule> imports = new ArrayList<>();

    /** The span is the URL's own text, inside any quotes; the value has its escapes undone. */
    public record Url(String value, int start, int end) {
        /** Without the query or fragment. */
        public String path() {
            return value.substring(0, UrlPaths.endOfPath(value));
        }

        /** The query and fragment, fit to be written back. */
        public String suffix() {
            return value.substring(path().length())
                    .replace(" ", "%20")
                    .replace("\"", "%22")
                    .replace("'", "%27");
        }
    }

    /** The conditions are what follows the URL: a layer, {@code supports()} and media queries. */
    record ImportRule(String url, String conditions, int start, int end) {}

    private StyleScanner(String css) {
        this.css = css;
    }

    public static StyleScanner scan(String css) {
        var scanner = new StyleScanner(css);
        scanner.run();
        return scanner;
    }

    /** Those that name local files, other than in imports. */
    public List<Url> urls() {
        return urls;
    }

    List<ImportRule> imports() {
        return imports;
    }

    private void run() {
        int imageSetDepth = 0;
        for (int i = 0; i < css.length(); i++) {
            char c = css.charAt(i);
            if (c == '\\') {
                i++;
            } else if (c == '/' && css.startsWith("/*", i)) {
                i = indexOrEnd("*/", i + 2) + 1;
            } else if (c == '"' || c == '\'') {
                Url string = quoted(i);
                addIf(imageSetDepth == 1, string);
                i = string.end();
            } else if (c == '@' && startsWith("@import", i)) {
                i = importRule(i);
            } else if (c == '(' && startsWith("url", i - 3)) {
                Url url = argument(i + 1);
                addIf(true, url);
                i = indexOrEnd(")", url.end());
            } else if (c == '(' && (imageSetDepth > 0 || startsWith("image-set", i - 9))) {
                imageSetDepth++;
            } else if (c == ')' && imageSetDepth > 0) {
                imageSetDepth--;
            }
        }
    }

    private void addIf(boolean isUrl, Url url) {
        if (isUrl
                && UrlPaths.isLocal(url.value())
                && !url.path().isEmpty()
                && !url.value().startsWith("var(")) {
            urls.add(url);
        }
    }

    private int importRule(int start) {
        int target = skipSpace(start + "@import".length());
        boolean isFunction = startsWith("url(", target);
        if (!isFunction && !isQuote(target)) {
            return start;
        }
        Url url = argument(isFunction ? target + 4 : target);
        int afterUrl = Math.min(css.length(), (isFunction ? indexOrEnd(")", url.end()) : url.end()) + 1);
        int end = indexOrEnd(";", afterUrl);
        imports.add(new ImportRule(
                url.value(), css.substring(afterUrl, end).strip(), start, Math.min(css.length(), end + 1)));
        return end;
    }

    private Url argument(int from) {
        int start = skipSpace(from);
        if (isQuote(start)) {
            return quoted(start);
        }
        int end = endBefore(')', start);
        return url(start, start + css.substring(start, end).stripTrailing().length());
    }

    private Url quoted(int quote) {
        return url(quote + 1, endBefore(css.charAt(quote), quote + 1));
    }

    private Url url(int start, int end) {
        String text = css.substring(start, end);
        return new Url(
                text.indexOf('\\') < 0 ? text : HEX_ESCAPE.matcher(text).replaceAll(StyleScanner::unescape),
                start,
                end);
    }

    private static String unescape(MatchResult escape) {
        return Matcher.quoteReplacement(
                escape.group(1) == null ? escape.group(2) : Character.toString(Integer.parseInt(escape.group(1), 16)));
    }

    private int endBefore(char closer, int from) {
        int end = from;
        while (end < css.length() && css.charAt(end) != closer && css.charAt(end) != '\n') {
            end += css.charAt(end) == '\\' ? 2 : 1;
        }
        return Math.min(end, css.length());
    }

    private int skipSpace(int from) {
        int i = from;
        while (i < css.length() && css.charAt(i) <= ' ') {
            i++;
        }
        return i;
    }

    private boolean isQuote(int i) {
        return css.startsWith("\"", i) || css.startsWith("'", i);
    }

    private boolean startsWith(String word, int at) {
        return css.regionMatches(true, at, word, 0, word.length());
    }

    private int indexOrEnd(String text, int from) {
        int index = css.indexOf(text, from);
        return index < 0 ? css.length() : index;
    }
}
