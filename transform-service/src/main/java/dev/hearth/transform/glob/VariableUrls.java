package dev.hearth.transform.glob;

import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.Mark;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.sourcemap.Splice;
import dev.hearth.transform.syntax.Tokens;
import io.vertx.core.Future;
import java.util.List;
import java.util.StringJoiner;

/**
 * {@code new URL(`./${name}.png`, import.meta.url)} finds its file by itself in development. A build renames files, so
 * there the template is looked up in a table of all that it can mean.
 */
final class VariableUrls {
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
    static Future<?> expand(Tokens tokens, int head, String pattern, GlobFiles files, Splice splice) {
        if (pattern.startsWith("*")
                || !UrlPaths.isLocal(pattern)
                || tokens.text(head - 1, head).contains("@vite-ignore")) {
            return Future.succeededFuture();
        }
        boolean isBare = !pattern.matches("[./@~#].*");
        // A variable may hold a whole path.
        String glob = (isBare ? "./" : "") + pattern.replaceFirst("/\\*([^/]*)$", "/**/*$1");
        return files.find(List.of(glob), false).otherwise(List.of()).onSuccess(matches -> {
            var table = new StringJoiner(", ", "((name) => ({ __proto__: null, ", " })[name] ?? name)(");
            for (GlobFiles.Match match : matches) {
                String written = isBare ? match.asWritten().substring("./".length()) : match.asWritten();
                table.add(ScriptText.quote(written) + ": new URL("
                        + ScriptText.quote(UrlPaths.encode(match.specifier())) + ", import.meta.url)");
            }
            splice.insert(tokens.start(head), table.toString()).insert(tokens.end(tokens.partner(head)), ")");
        });
    }
}
