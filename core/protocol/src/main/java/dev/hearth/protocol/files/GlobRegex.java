package dev.hearth.protocol.files;

import static java.util.stream.Collectors.joining;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Translates a {@link Glob} into a regular expression. */
final class GlobRegex {
    private static final Pattern ALTERNATIVES = Pattern.compile("\\((?:[^()|\\\\]|\\\\.)*+\\|");
    private static final Pattern RANGE =
            Pattern.compile("\\{(\\d{1,3})\\.\\.(\\d{1,3})}|\\{([a-zA-Z])\\.\\.([a-zA-Z])}");
    private static final Pattern LONE_BRACES = Pattern.compile("\\{[^{},]*+}");
    private static final Pattern POSIX_CLASS = Pattern.compile("\\[\\[:(alnum|alpha|digit|lower|upper):]]");

    private final String glob;
    private final StringBuilder regex = new StringBuilder();
    private final Deque<Group> open = new ArrayDeque<>();

    /** The separator stands between its alternatives, and the closer ends it. */
    private record Group(char separator, char closer, String ending) {}

    GlobRegex(String glob) {
        this.glob = glob;
    }

    static boolean opensGroup(String glob, int i) {
        return ("@+*?!".indexOf(glob.charAt(i)) >= 0 && glob.startsWith("(", i + 1))
                || (glob.charAt(i) == '('
                        && ALTERNATIVES.matcher(glob).region(i, glob.length()).lookingAt());
    }

    String translate() {
        for (int i = 0; i < glob.length(); ) {
            i = appendAt(i);
        }
        return regex.toString();
    }

    /** This and the others return the index after the last character that they used. */
    private int appendAt(int i) {
        char c = glob.charAt(i);
        Group group = open.peek();
        if (opensGroup(glob, i)) {
            regex.append(c == '!' ? "(?!(?:" : "(?:");
            open.push(new Group('|', ')', c == '!' ? ")(?:[./]|$))[^/]*" : c == '@' || c == '(' ? ")" : ")" + c));
            return i + (c == '(' ? 1 : 2);
        }
        if (group != null && (c == group.closer || c == group.separator)) {
            regex.append(c == group.closer ? open.pop().ending : "|");
            return i + 1;
        }
        return switch (c) {
            case '{' -> appendBraces(i);
            case '[' -> appendClass(i);
            case '*' -> appendStars(i);
            case '?' -> append("[^/]", i + 1);
            case '/' -> glob.length() == i + 3 && glob.endsWith("/**") ? append("(?:/.*)?", i + 3) : append("/", i + 1);
            default -> appendLiteral(c == '\\' && i + 1 < glob.length() ? i + 1 : i);
        };
    }

    private int appendBraces(int i) {
        Matcher range = RANGE.matcher(glob).region(i, glob.length());
        if (range.lookingAt()) {
            boolean isNumbers = range.group(1) != null;
            int from = isNumbers
                    ? Integer.parseInt(range.group(1))
                    : range.group(3).charAt(0);
            int to = isNumbers
                    ? Integer.parseInt(range.group(2))
                    : range.group(4).charAt(0);
            return append(
                    IntStream.rangeClosed(Math.min(from, to), Math.max(from, to))
                            .mapToObj(each ->
                                    isNumbers ? Integer.toString(each) : Pattern.quote(Character.toString(each)))
                            .collect(joining("|", "(?:", ")")),
                    range.end());
        }
        if (LONE_BRACES.matcher(glob).region(i, glob.length()).lookingAt()) {
            open.push(new Group(',', '}', "\\}"));
            return appendLiteral(i);
        }
        open.push(new Group(',', '}', ")"));
        return append("(?:", i + 1);
    }

    /** A plain list such as {@code [id]} also matches itself, as files of routes have such names. */
    private int appendClass(int i) {
        Matcher posix = POSIX_CLASS.matcher(glob).region(i, glob.length());
        if (posix.lookingAt()) {
            return append(
                    "\\p{" + Character.toUpperCase(posix.group(1).charAt(0))
                            + posix.group(1).substring(1) + "}",
                    posix.end());
        }
        int close = glob.indexOf(']', i + 2);
        if (close < 0) {
            return appendLiteral(i);
        }
        String members = glob.substring(i + 1, close);
        String set = "[" + members.replaceAll("[\\[&]", "\\\\$0").replaceFirst("^[!^]", "^/") + "]";
        return append(members.matches("\\w+") ? "(?:\\[" + members + "\\]|" + set + ")" : set, close + 1);
    }

    /** Two stars cross folders only where they are a whole name. */
    private int appendStars(int i) {
        int end = i + 1;
        while (glob.startsWith("*", end) && !opensGroup(glob, end)) {
            end++;
        }
        boolean startsName = i == 0 || "/{,(|".indexOf(glob.charAt(i - 1)) >= 0;
        boolean endsName = end == glob.length() || "/},)|".indexOf(glob.charAt(end)) >= 0;
        if (end - i != 2 || !startsName || !endsName) {
            return append("[^/]*", end);
        }
        return glob.startsWith("/", end) ? append("(?:.*/)?", end + 1) : append(".*", end);
    }

    private int appendLiteral(int i) {
        char c = glob.charAt(i);
        return append((c < 128 && !Character.isLetterOrDigit(c) ? "\\" : "") + c, i + 1);
    }

    private int append(String text, int next) {
        regex.append(text);
        return next;
    }
}
