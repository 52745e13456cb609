package dev.hearth.plugin.config;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The {@code .env} files of a mode, in the syntax of dotenv with the references of dotenv-expand. */
final class EnvFiles {
    private static final int MAX_DEPTH = 200;
    private static final int MAX_EXPANDED = 2 << 20;
    private static final Pattern NAME =
            Pattern.compile("[ \\t]*(?:export[ \\t]+)?([\\w.-]+)(?:[ \\t]*=|:(?=[ \\t]))[ \\t]*");
    private static final Pattern REFERENCE = Pattern.compile("(\\w+)(?:(:?[-+])(.*))?", Pattern.DOTALL);

    private final Map<String, String> written = new LinkedHashMap<>();
    private final Function<String, @Nullable String> environment;
    private final Set<String> expanding = new HashSet<>();
    private int depth;
    private long expanded;

    private EnvFiles(Function<String, @Nullable String> environment) {
        this.environment = environment;
    }

    /** From the weakest to the strongest. */
    static List<Path> of(Path folder, String mode) {
        return List.of(
                folder.resolve(".env"),
                folder.resolve(".env.local"),
                folder.resolve(".env." + mode),
                folder.resolve(".env." + mode + ".local"));
    }

    /** The variables that the files define. One that the environment has too keeps the environment's value. */
    static Map<String, String> read(List<Path> files, Path root, Function<String, @Nullable String> environment) {
        List<String> texts = files.stream()
                .flatMap(file -> TextFiles.read(file, FilePaths.relative(root, file)).stream())
                .toList();
        return valuesOf(texts, environment);
    }

    static Map<String, String> valuesOf(List<String> texts, Function<String, @Nullable String> environment) {
        var env = new EnvFiles(environment);
        texts.forEach(env::parse);
        Map<String, String> values = new LinkedHashMap<>();
        for (String name : env.written.keySet()) {
            values.put(name, requireNonNullElse(env.valueOf(name), ""));
        }
        return values;
    }

    private void parse(String text) {
        Matcher name = NAME.matcher(text);
        int at = 0;
        while (at < text.length()) {
            if (name.region(at, text.length()).lookingAt()) {
                at = readValue(text, name.end(), name.group(1));
            }
            at = lineEnd(text, at) + 1;
        }
    }

    /** Returns a position on the value's last line. */
    private int readValue(String text, int start, String name) {
        int close = closingQuote(text, start);
        if (close < 0) {
            written.put(name, withoutComment(text, start));
            return start;
        }
        String value = text.substring(start + 1, close);
        written.put(name, text.charAt(start) == '"' ? value.replace("\\n", "\n").replace("\\r", "\r") : value);
        return close;
    }

    /** A quote closes a value only if nothing but a comment follows it. Only the first line may hold bare quotes. */
    private static int closingQuote(String text, int start) {
        if (start == text.length() || "\"'`".indexOf(text.charAt(start)) < 0) {
            return -1;
        }
        char quote = text.charAt(start);
        for (int i = text.indexOf(quote, start + 1); i > 0; i = text.indexOf(quote, i + 1)) {
            if (text.charAt(i - 1) != '\\' || i + 1 == lineEnd(text, i)) {
                if (withoutComment(text, i + 1).isEmpty()) {
                    return i;
                }
                if (i > lineEnd(text, start)) {
                    break;
                }
            }
        }
        return -1;
    }

    private static String withoutComment(String text, int start) {
        String rest = text.substring(start, lineEnd(text, start));
        int comment = rest.indexOf('#');
        return (comment < 0 ? rest : rest.substring(0, comment)).strip();
    }

    private static int lineEnd(String text, int from) {
        int end = text.indexOf('\n', from);
        return end < 0 ? text.length() : end;
    }

    private @Nullable String valueOf(String name) {
        String text = written.get(name);
        if (environment.apply(name) != null || text == null || !expanding.add(name)) {
            return environment.apply(name);
        }
        String value = expand(text);
        expanding.remove(name);
        return value;
    }

    private String expand(String text) {
        expanded += text.length();
        if (++depth > MAX_DEPTH || expanded > MAX_EXPANDED) {
            throw new DiagnosticException(
                    ".env",
                    "references go more than " + MAX_DEPTH + " deep or through " + (MAX_EXPANDED >> 20)
                            + " MB of text, the limit",
                    "look for variables that repeat each other.");
        }
        var out = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            int end = text.charAt(i) == '$' ? referenceEnd(text, i) : -1;
            if (text.startsWith("\\$", i)) {
                out.append(text.charAt(++i));
            } else if (end < 0) {
                out.append(text.charAt(i));
            } else {
                boolean braced = text.charAt(i + 1) == '{';
                out.append(substitute(braced ? text.substring(i + 2, end - 1) : text.substring(i + 1, end)));
                i = end - 1;
            }
        }
        depth--;
        return out.toString();
    }

    private static int referenceEnd(String text, int dollar) {
        int end = dollar + 1;
        if (text.startsWith("{", end)) {
            for (int depth = 0; end < text.length(); end++) {
                depth += text.charAt(end) == '{' ? 1 : text.charAt(end) == '}' ? -1 : 0;
                if (depth == 0) {
                    return end + 1;
                }
            }
            return -1;
        }
        while (end < text.length() && isNameCharacter(text.charAt(end), end == dollar + 1)) {
            end++;
        }
        return end == dollar + 1 ? -1 : end;
    }

    private static boolean isNameCharacter(char c, boolean first) {
        return c == '_' || (c < 128 && (first ? Character.isLetter(c) : Character.isLetterOrDigit(c)));
    }

    /** {@code NAME}, {@code NAME:-fallback} or {@code NAME:+alternative}. */
    private String substitute(String reference) {
        Matcher parts = REFERENCE.matcher(reference);
        if (!parts.matches()) {
            return requireNonNullElse(valueOf(reference), "");
        }
        String value = requireNonNullElse(valueOf(parts.group(1)), "");
        if (parts.group(2) == null) {
            return value;
        }
        if (parts.group(2).endsWith("+")) {
            return value.isEmpty() ? "" : expand(parts.group(3));
        }
        return value.isEmpty() ? expand(parts.group(3)) : value;
    }
}
