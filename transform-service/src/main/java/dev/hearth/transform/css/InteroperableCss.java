package dev.hearth.transform.css;

import static java.util.stream.Collectors.joining;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The parts of a CSS module that esbuild must not see: {@code :export} and {@code @value}, which it doesn't know, and
 * {@code composes} from another file, which becomes an import so that the other sheet is on the page only once.
 */
final class InteroperableCss {
    /** Stands for class {@code name} of source number {@code n}, as {@code hearth-composed-n-name}. */
    static final Pattern COMPOSED = Pattern.compile("hearth-composed-(\\d+)-(\\S+)");

    private static final int MAX_VALUE_LENGTH = 100_000;
    private static final Pattern COMPOSES = Pattern.compile("composes\\s*:([^;}\"']+?)\\sfrom\\s+[\"']([^\"']+)[\"']");
    private static final Pattern EXPORT = Pattern.compile(":export\\s*\\{([^}]*)}");
    private static final Pattern VALUE = Pattern.compile("@value\\s+([\\w-]++)\\s*+:?([^;]*);");

    private final JsonArray sources = new JsonArray();
    private final JsonObject values = new JsonObject();
    private final String css;

    InteroperableCss(String original, String name) {
        String text = withValues(ImportedValues.SOURCE.matcher(original).replaceAll(this::takeSource), name);
        text = EXPORT.matcher(text).replaceAll(this::takeExports);
        this.css = COMPOSES.matcher(text).replaceAll(this::asGlobalNames);
    }

    String css() {
        return css;
    }

    /** {@code names} has each export's value, and {@code sources} the specifiers that composed classes come from. */
    JsonObject describe(JsonObject classNames) {
        return new JsonObject().put("names", classNames.mergeIn(values)).put("sources", sources);
    }

    private String withValues(String original, String name) {
        String text = original;
        for (Matcher value = VALUE.matcher(text); value.find(); value = VALUE.matcher(text)) {
            String replacement = value.group(2).strip();
            if (replacement.length() > MAX_VALUE_LENGTH) {
                throw new DiagnosticException(
                        name,
                        "@value " + value.group(1) + " is longer than " + MAX_VALUE_LENGTH + " characters, the limit",
                        "look for values that repeat each other.");
            }
            values.put(value.group(1), replacement);
            String uses = "(?<![\\w.#@-])" + Pattern.quote(value.group(1)) + "(?![\\w-]|\\s*:[^{;]*;)";
            text = text.substring(0, value.start())
                    + text.substring(value.end()).replaceAll(uses, Matcher.quoteReplacement(replacement));
        }
        return text;
    }

    /** The values that a sheet defines, by name. */
    JsonObject values() {
        return values;
    }

    private String takeSource(MatchResult rule) {
        sources.add(rule.group(1));
        return "";
    }

    private String takeExports(MatchResult block) {
        for (String declaration : block.group(1).split(";", -1)) {
            String[] parts = declaration.split(":", 2);
            if (parts.length == 2) {
                values.put(parts[0].strip(), parts[1].strip());
            }
        }
        return "";
    }

    private String asGlobalNames(MatchResult composes) {
        String prefix = "hearth-composed-" + sources.size() + "-";
        sources.add(composes.group(2));
        String names = Stream.of(composes.group(1).strip().split("[\\s,]+"))
                .map(name -> prefix + name)
                .collect(joining(" "));
        return Matcher.quoteReplacement("composes: " + names + " from global");
    }
}
