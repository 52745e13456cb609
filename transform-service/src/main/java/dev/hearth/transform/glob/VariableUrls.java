package dev.hearth.transform.glob;

import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.Mark;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.sourcemap.Splice;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.syntax.Tokens;
import io.vertx.core.Future;
import java.util.List;
import java.util.StringJoiner;

/**
 * {@code new URL(`./${name}.png`, import.meta.url)} finds its file by itself in development, unless it starts with an
 * alias. Then, and in a build, which renames files, the template is looked up in a table of all that it can mean.
 */
final class VariableUrls {
    /** A query is put back after the look-up, unless the file has become a data URL. */
    private static final String LOOK_UP =
            "((name, [, path, rest] = /^(.[^?#]*)(.*)/.exec(name), url = (TABLE)[path]) =>"
                    + " url ? url + (url.startsWith(\"data:\") ? \"\" : rest) : name)(";

    private VariableUrls() {}

    static boolean mayBeAt(String code, Mark importMeta) {
        return code.startsWith("`, ", importMeta.start() - "`, ".length()) && code.startsWith(".url", importMeta.end());
    }

    static boolean startsAt(Tokens tokens, int i) {
        return tokens.are(i, "new", "URL", "(")
                && tokens.type(i + 3) == Tokens.TokenType.TEMPLATE_HEAD
                && tokens.are(tokens.partner(i + 3) + 1, ",", "import", ".", "meta", ".", "url");
    }

    /** The pattern is the template's own, with a star for each variable part. */
    static Future<?> expand(Tokens tokens, int head, String pattern, GlobFiles files, Splice splice, Job job) {
        String path = GlobImports.pathOf(pattern);
        boolean findsItself = !job.settings().building() && path.startsWith(".");
        if (findsItself
                || path.startsWith("*")
                || !(path.startsWith("#") || UrlPaths.isLocal(path))
                || tokens.text(head - 1, head).contains("@vite-ignore")) {
            return Future.succeededFuture();
        }
        // A variable may hold a whole path.
        String glob = path.replaceFirst("/\\*([^/]*)$", "/**/*$1");
        return files.find(List.of(glob), false, true)
                .map(matches -> tableOf(matches, ""))
                .recover(
                        noAlias -> files.find(List.of("./" + glob), false, true).map(matches -> tableOf(matches, "./")))
                .otherwise("{}")
                .onSuccess(table -> splice.insert(tokens.start(head), LOOK_UP.replace("TABLE", table))
                        .insert(tokens.end(tokens.partner(head)), ")"));
    }

    private static String tableOf(List<GlobFiles.Match> matches, String addedStart) {
        var table = new StringJoiner(", ", "{ __proto__: null, ", " }");
        for (GlobFiles.Match match : matches) {
            table.add(ScriptText.quote(match.asWritten().substring(addedStart.length())) + ": new URL("
                    + ScriptText.quote(UrlPaths.encode(match.specifier())) + ", import.meta.url).href");
        }
        return table.toString();
    }
}
