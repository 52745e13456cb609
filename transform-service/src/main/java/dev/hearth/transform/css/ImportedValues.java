package dev.hearth.transform.css;

import dev.hearth.protocol.bus.Futures;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.SecretFiles;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.sourcemap.Splice;
import dev.hearth.transform.pipeline.Job;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns each {@code @value a, b as c from "./other.css"} of a CSS module into plain {@code @value} rules. */
final class ImportedValues {
    /** The rule that is left in its place, so that the other sheet's own rules come to the page too. */
    static final Pattern SOURCE = Pattern.compile("@hearth-source \"([^\"]*)\";");

    private static final Pattern IMPORT =
            Pattern.compile("/\\*[\\s\\S]*?\\*/|@value\\s++\\(?([\\w\\s,-]+?)\\)?\\s+from\\s++"
                    + "(?:[\"']([^\"']++)[\"']|([\\w-]++))\\s*+;");

    private ImportedValues() {}

    static Future<String> inline(String css, Job job) {
        return inline(css, List.of(job.id()), job);
    }

    /** The chain is the sheet itself, then the sheets that led to it. */
    private static Future<String> inline(String css, List<ModuleId> chain, Job job) {
        if (!css.contains("@value")) {
            return Future.succeededFuture(css);
        }
        var splice = new Splice(css);
        List<MatchResult> rules = IMPORT.matcher(css)
                .results()
                .filter(rule -> rule.group(1) != null)
                .toList();
        return Futures.mapAll(rules, rule -> {
                    String specifier = rule.group(2) != null ? rule.group(2) : pathNamed(rule.group(3), css);
                    return valuesOf(specifier, chain, job)
                            .map(values -> splice.replace(
                                    rule.start(), rule.end(), definitions(rule.group(1), specifier, values, job)));
                })
                .map(done -> splice.apply());
    }

    private static String pathNamed(String name, String css) {
        Matcher value = Pattern.compile("@value\\s+" + name + "\\s*:?\\s*[\"']([^\"']+)")
                .matcher(css);
        return value.find() ? value.group(1) : name;
    }

    private static Future<JsonObject> valuesOf(String specifier, List<ModuleId> chain, Job job) {
        return job.resolve(specifier, chain.get(0), ResolveMessages.Kind.STYLE).compose(answer -> {
            if (!(answer.resolution() instanceof Resolution.Found found)
                    || SecretFiles.holdsSecrets(found.id().file())) {
                throw new DiagnosticException(
                        job.name(), "cannot find \"" + specifier + "\" for its @value", "correct the path.");
            }
            if (chain.contains(found.id())) {
                throw new DiagnosticException(
                        job.name(),
                        "@value imports go round in a circle at \"" + specifier + "\"",
                        "move the values to a sheet of their own.");
            }
            List<ModuleId> longer =
                    Stream.concat(Stream.of(found.id()), chain.stream()).toList();
            return inline(job.readText(found.id().file()).orElse(""), longer, job)
                    .map(css -> new InteroperableCss(css, job.nameOf(found.id().file())).values());
        });
    }

    private static String definitions(String names, String specifier, JsonObject values, Job job) {
        var rules = new StringBuilder("@hearth-source \"" + specifier + "\";");
        for (String item : names.strip().split("\\s*,\\s*", -1)) {
            String[] spellings = item.split("\\s+as\\s+", -1);
            String value = values.getString(spellings[0]);
            if (value == null) {
                throw new DiagnosticException(
                        job.name(),
                        "\"" + specifier + "\" has no @value " + spellings[0],
                        "define it there. For a class, use composes.");
            }
            rules.append("@value " + spellings[spellings.length - 1] + ": " + value.replace('\n', ' ') + ";");
        }
        return rules.toString();
    }
}
