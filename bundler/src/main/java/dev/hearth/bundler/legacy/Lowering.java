package dev.hearth.bundler.legacy;

import dev.hearth.bundler.files.OutputFile;
import dev.hearth.bundler.render.Minifier;
import dev.hearth.bundler.services.ChunkWork;
import dev.hearth.bundler.services.Services;
import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.engines.esbuild.EsbuildException;
import dev.hearth.protocol.cache.StepVersions;
import dev.hearth.protocol.plugin.ScriptMessages;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Runs Babel on chunks, which lowers their syntax and finds the polyfills that they use. Each is cached by itself. */
record Lowering(Services services, LegacyPlan plan) {
    private static final String VERSION = StepVersions.of("legacy");
    /**
     * Minifying may bring in any syntax of its target, so that is the oldest in which Babel's output can be written.
     */
    private static final List<String> SYNTAX_LEVELS = List.of("es5", "es2015", "es2018", "esnext");

    /** The polyfills are names of core-js modules. */
    record Lowered(List<OutputFile> chunks, Set<String> polyfills) {}

    /** What a chunk is turned into. */
    enum Form {
        SYSTEM_MODULE,
        SCRIPT,
        UNCHANGED
    }

    Lowered lower(List<OutputFile> chunks, List<String> browsers, Form form) {
        List<ChunkWork> works =
                chunks.stream().map(chunk -> workFor(chunk, browsers, form)).toList();
        List<ChunkWork.Result> results = ChunkWork.runAll(services, "legacy", VERSION + ", " + plan.versions(), works);
        Set<String> polyfills = new TreeSet<>();
        results.forEach(result -> result.details().lines().forEach(polyfills::add));
        return new Lowered(form == Form.UNCHANGED ? chunks : minified(OutputFile.after(chunks, results)), polyfills);
    }

    private ChunkWork workFor(OutputFile chunk, List<String> browsers, Form form) {
        var options = JsonObject.of(
                "browsers",
                new JsonArray(browsers),
                "form",
                form.name(),
                "wantsMap",
                chunk.code().map() != null);
        return new ChunkWork(
                chunk.name(),
                chunk.code().text(),
                options.encode(),
                () -> services.callCompilers(
                                ScriptMessages.Entry.LEGACY_LOWER,
                                chunk.description().getString("name"),
                                options.copy().put("code", chunk.code().text()))
                        .map(reply -> new ChunkWork.Result(
                                reply.getString("code"), reply.getString("map"), reply.getString("polyfills"))));
    }

    private List<OutputFile> minified(List<OutputFile> chunks) {
        List<String> flags = new ArrayList<>(
                List.of("--minify=" + services.options().minify(), "--legal-comments=eof", "--define:process.env={}"));
        flags.addAll(services.options().scriptFlags());
        // Babel's helpers would otherwise be globals.
        List<OutputFile> closed = chunks.stream()
                .map(chunk -> chunk.with(chunk.code().between("(function () {\n", "\n})();\n")))
                .toList();
        List<ChunkWork> works = closed.stream()
                .map(chunk -> new ChunkWork(
                        chunk.name(),
                        chunk.code().text(),
                        Minifier.withMapFlags(flags, chunk).toString(),
                        () -> minify(chunk.code().text(), Minifier.withMapFlags(flags, chunk), 0)))
                .toList();
        return OutputFile.after(
                closed, ChunkWork.runAll(services, "minify-legacy", VERSION + ", esbuild " + Esbuild.VERSION, works));
    }

    private Future<ChunkWork.Result> minify(String code, List<String> flags, int level) {
        List<String> withTarget = Stream.concat(flags.stream(), Stream.of("--target=" + SYNTAX_LEVELS.get(level)))
                .toList();
        return services.esbuild()
                .transform(code, withTarget)
                .map(result -> new ChunkWork.Result(result.code(), result.sourceMap(), ""))
                .recover(failure -> failure instanceof EsbuildException && level + 1 < SYNTAX_LEVELS.size()
                        ? minify(code, flags, level + 1)
                        : Future.failedFuture(failure));
    }
}
