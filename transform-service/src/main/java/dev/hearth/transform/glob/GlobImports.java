package dev.hearth.transform.glob;

import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.Glob;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.Mark;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.sourcemap.Splice;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.Step;
import dev.hearth.transform.syntax.Literals;
import dev.hearth.transform.syntax.Names;
import dev.hearth.transform.syntax.Tokens;
import dev.hearth.transform.syntax.Tokens.TokenType;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * Expands {@code import.meta.glob} and imports with a variable into plain imports of the files that are there now. It
 * is never cached, as listing folders is all that it does; the script step after it is.
 */
public final class GlobImports implements Step {
    @Override
    public boolean accepts(Source source, Job job) {
        ModuleSyntax syntax = source.syntax();
        if (syntax == null) {
            return false;
        }
        for (Mark mark : syntax.marks()) {
            if (mark.kind() == Mark.Kind.COMPUTED_IMPORT
                    || VariableUrls.mayBeAt(source.code(), mark)
                    || (mark.kind() == Mark.Kind.IMPORT_META && source.code().startsWith(".glob(", mark.end()))) {
                return true;
            }
        }
        return false;
    }

    @Override
    public Future<Source> run(Source source, Job job) {
        Tokens tokens = Tokens.of(source.code());
        var splice = new Splice(source.code());
        var files = new GlobFiles(job);
        List<Future<?>> expansions = new ArrayList<>();
        for (int i = 0; i < tokens.count(); i++) {
            if (tokens.are(i, "import", ".", "meta", ".", "glob", "(")) {
                expansions.add(new GlobCall(tokens, i, source, job).expand(files, splice));
            } else if (tokens.are(i, "import", "(") && Names.standsAlone(tokens, i)) {
                expansions.add(expandVariableImport(tokens, i, files, splice));
            } else if (VariableUrls.startsAt(tokens, i)) {
                int template = i + 3;
                expansions.add(VariableUrls.expand(
                        tokens, template, patternOf(tokens, template, template), files, splice, job));
            }
        }
        return Future.all(expansions).map(done -> {
            String code = splice.apply();
            return code.equals(source.code()) ? source : source.withCode(code, "js");
        });
    }

    /** A name that matches no file is still tried as a URL, which gives the browser's own error. */
    private static Future<?> expandVariableImport(Tokens tokens, int keyword, GlobFiles files, Splice splice) {
        int first = keyword + 2;
        int last = tokens.endOfExpression(first);
        String pattern = patternOf(tokens, first, last);
        String path = pathOf(pattern);
        boolean isIgnored = tokens.text(keyword, first).contains("@vite-ignore");
        if (isIgnored
                || !path.contains("*")
                || !path.substring(0, path.indexOf('*')).contains("/")
                || !(path.startsWith("#") || UrlPaths.isLocal(path))) {
            return Future.succeededFuture();
        }
        String query = pattern.substring(path.length()).replace("\\", "");
        String glob = path.endsWith("/*") ? path + ".*" : path;
        return files.find(List.of(glob, path), false, true).otherwise(List.of()).onSuccess(matches -> {
            var table = new StringJoiner(", ", "{ __proto__: null, ", " }");
            for (GlobFiles.Match match : matches) {
                String extension = FilePaths.extension(match.asWritten());
                String load = "() => import(" + ScriptText.quote(match.specifier() + query) + ")";
                table.add(ScriptText.quote(match.asWritten() + query) + ": " + load);
                if (!glob.equals(path) && FileKinds.SCRIPTS.contains(extension)) {
                    String bare =
                            match.asWritten().substring(0, match.asWritten().lastIndexOf('.'));
                    table.add(ScriptText.quote(bare + query) + ": " + load);
                }
            }
            String lookUp = "((name) => (" + table + ")[name]?.() ?? import(/* @vite-ignore */ name))";
            splice.replace(tokens.start(keyword), tokens.end(keyword), lookUp);
        });
    }

    /** The part of such a glob before its query or fragment. A leading hash is that of a package's {@code imports}. */
    static String pathOf(String pattern) {
        return pattern.substring(
                0, UrlPaths.endOfPath(pattern.replace("\\?", "??").replaceFirst("^#", "_")));
    }

    /** The glob that a template or a concatenation stands for, with a star for each variable part. */
    private static String patternOf(Tokens tokens, int first, int last) {
        var pattern = new StringBuilder();
        for (int i = first; i <= last; i = tokens.partner(i) + 1) {
            if (tokens.isLiteralText(i)) {
                pattern.append(Glob.escape(tokens.value(i)));
            } else if (tokens.type(i) == TokenType.TEMPLATE_HEAD) {
                appendTemplate(tokens, i, pattern);
            } else if (tokens.isAny(i, "?|&") || tokens.is(i, "??")) {
                return "";
            } else if (!tokens.is(i, '+')) {
                pattern.append('*');
            }
        }
        return pattern.toString().replaceAll("\\*+", "*");
    }

    private static void appendTemplate(Tokens tokens, int head, StringBuilder pattern) {
        int tail = tokens.partner(head);
        for (int part = head; part <= tail; part++) {
            if (part == head
                    || part == tail
                    || (tokens.type(part) == TokenType.TEMPLATE_MIDDLE && tokens.parent(part) == head)) {
                String text = tokens.text(part);
                String between = text.substring(1, text.length() - (part == tail ? 1 : 2));
                pattern.append(Glob.escape(Literals.unescape(between))).append(part == tail ? "" : "*");
            }
        }
    }
}
