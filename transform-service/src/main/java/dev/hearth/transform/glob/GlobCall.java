package dev.hearth.transform.glob;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.Glob;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.sourcemap.Splice;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.syntax.Literals;
import dev.hearth.transform.syntax.Tokens;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.net.URLEncoder;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;

/** One call of {@code import.meta.glob}, with its patterns and options. */
final class GlobCall {
    private static final Set<String> OPTIONS =
            Set.of("eager", "import", "query", "as", "exhaustive", "base", "caseSensitive");
    private static final int NAME_LENGTH = "import.meta.glob".length();

    private final Tokens tokens;
    private final int first;
    private final int parenthesis;
    private final Source source;
    private final Job job;

    GlobCall(Tokens tokens, int first, Source source, Job job) {
        this.tokens = tokens;
        this.first = first;
        this.parenthesis = first + 5;
        this.source = source;
        this.job = job;
    }

    Future<?> expand(GlobFiles files, Splice splice) {
        JsonObject options = options();
        String base = options.getString("base", "");
        List<String> patterns =
                patterns().stream().map(pattern -> under(base, pattern)).toList();
        return files.find(patterns, options.getBoolean("exhaustive", false), options.getBoolean("caseSensitive", true))
                .recover(failure -> Future.failedFuture(
                        fault(String.valueOf(failure.getMessage()), "correct the pattern, or narrow it.")))
                .onSuccess(matches -> {
                    boolean allRelative = patterns.stream().allMatch(pattern -> pattern.matches("!.*|\\.\\.?/.*"));
                    var table = new StringJoiner(", ", "({ ", " })");
                    for (int i = 0; i < matches.size(); i++) {
                        GlobFiles.Match match = matches.get(i);
                        String key = !base.isEmpty()
                                ? files.relativeTo(base, match.file())
                                : allRelative ? match.specifier() : files.rootPath(match.file());
                        table.add(ScriptText.quote(key) + ": " + valueFor(match, options, i, splice));
                    }
                    splice.replace(tokens.start(first), tokens.end(tokens.partner(parenthesis)), table.toString());
                });
    }

    private static String under(String base, String pattern) {
        String sign = pattern.startsWith("!") ? "!" : "";
        String glob = pattern.substring(sign.length());
        return base.isEmpty() || !glob.startsWith(".") ? pattern : sign + Glob.escape(base) + "/" + glob;
    }

    private String valueFor(GlobFiles.Match match, JsonObject options, int index, Splice splice) {
        String specifier = ScriptText.quote(match.specifier() + queryOf(options));
        String name = options.getString("import", options.containsKey("as") ? "default" : "*");
        if (!options.getBoolean("eager", false)) {
            String pick = name.equals("*") ? "" : ".then((loaded) => loaded" + ScriptText.member(name) + ")";
            return "() => import(" + specifier + ")" + pick;
        }
        String local = "$glob" + first + "_" + index;
        String clause = name.equals("*") ? "* as " + local : "{ " + ScriptText.key(name) + " as " + local + " }";
        splice.insert(0, "import " + clause + " from " + specifier + ";");
        return local;
    }

    private static String queryOf(JsonObject options) {
        Object query = options.getValue("query", options.getValue("as", ""));
        String text = query instanceof JsonObject parameters
                ? parameters.stream()
                        .map(pair -> pair.getKey() + "="
                                + URLEncoder.encode(pair.getValue().toString(), UTF_8))
                        .collect(joining("&"))
                : query.toString();
        return text.isEmpty() || text.startsWith("?") ? text : "?" + text;
    }

    private List<String> patterns() {
        Object value = Literals.read(tokens, parenthesis + 1).orElse(false);
        List<Object> items = value instanceof JsonArray array ? array.stream().toList() : List.of(value);
        if (!items.stream().allMatch(String.class::isInstance)) {
            throw fault("the patterns of import.meta.glob must be literal strings", "write them out in the call.");
        }
        return items.stream().map(String.class::cast).toList();
    }

    private JsonObject options() {
        int second = tokens.endOfExpression(parenthesis + 1) + 2;
        if (second >= tokens.partner(parenthesis)) {
            return new JsonObject();
        }
        if (!(Literals.read(tokens, second).orElse(false) instanceof JsonObject options)) {
            throw fault("the options of import.meta.glob must be a literal object", "write them out in the call.");
        }
        for (String name : options.fieldNames()) {
            boolean isFlag = name.equals("eager") || name.equals("exhaustive") || name.equals("caseSensitive");
            if (!OPTIONS.contains(name) || isFlag != (options.getValue(name) instanceof Boolean)) {
                throw fault(
                        "import.meta.glob has no option \"" + name + "\" of this type",
                        "use the flags eager, exhaustive and caseSensitive, and the strings import, query and base.");
            }
        }
        return options;
    }

    private DiagnosticException fault(String problem, String fix) {
        return job.faultAt(source, tokens.start(first), NAME_LENGTH, problem, fix);
    }
}
