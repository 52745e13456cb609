package dev.hearth.bundler.render;

import dev.hearth.bundler.files.Code;
import dev.hearth.bundler.files.OutputFile;
import dev.hearth.bundler.services.ChunkWork;
import dev.hearth.bundler.services.Services;
import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.engines.esbuild.EsbuildException;
import dev.hearth.engines.esbuild.EsbuildMessage;
import dev.hearth.protocol.cache.StepVersions;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.Resources;
import dev.hearth.protocol.settings.BuildOptions;
import dev.hearth.protocol.settings.BuildOptions.Format;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The last passes over linked chunks: into their format, down to the target, and minified. */
public record Minifier(Services services, BuildOptions.Output output, List<String> targets) {
    private static final String VERSIONS = StepVersions.of("minify") + ", esbuild " + Esbuild.VERSION;
    private static final String OWN_URL = "__hearthOwnUrl";
    /** Keeps esbuild from taking a chunk that mentions {@code exports} for CommonJS. */
    private static final String IS_MODULE = "\nexport {};\n";

    public List<OutputFile> finish(List<OutputFile> chunks, Format format) {
        List<OutputFile> modules = chunks.stream()
                .map(chunk -> chunk.with(chunk.code().between("", IS_MODULE)))
                .toList();
        if (format == Format.ES) {
            // The comments that let a library's users shake it would go with the white space.
            boolean isLibrary = services.options().library() != null;
            return pass(
                    modules,
                    "--format=esm",
                    "--charset=utf8",
                    "--tree-shaking=true",
                    "--minify-whitespace=" + (minifies() && !isLibrary));
        }
        List<OutputFile> converted =
                pass(modules, "--format=cjs", "--tree-shaking=true", "--define:import.meta.url=" + OWN_URL);
        return pass(
                converted.stream().map(chunk -> wrapped(chunk, format)).toList(), "--minify-whitespace=" + minifies());
    }

    private boolean minifies() {
        return services.options().minify();
    }

    private List<OutputFile> pass(List<OutputFile> chunks, String... ownFlags) {
        List<String> flags = new ArrayList<>(List.of(
                "--minify-syntax=" + minifies(),
                "--minify-identifiers=" + minifies(),
                "--legal-comments=eof",
                "--target=" + String.join(",", targets),
                // Chunks need the first two whatever the target, and every browser that has them has the third.
                "--supported:dynamic-import=true",
                "--supported:import-meta=true",
                "--supported:destructuring=true"));
        if (services.options().library() == null) {
            // Here, and not when bundling, where every CommonJS module would get an import of it.
            flags.add("--define:process.env={}");
        }
        flags.addAll(services.options().scriptFlags());
        flags.addAll(List.of(ownFlags));
        List<ChunkWork> works = chunks.stream()
                .map(chunk ->
                        ChunkWork.ofEsbuild(services, chunk.name(), chunk.code().text(), withMapFlags(flags, chunk)))
                .toList();
        try {
            return OutputFile.after(chunks, ChunkWork.runAll(services, "minify", VERSIONS, works));
        } catch (EsbuildException refusal) {
            throw new DiagnosticException(
                    "build.target",
                    refusal.first().text() + ", in: " + excerpt(refusal.first()),
                    "raise the target, use the es format, or write that code another way."
                            + " For old browsers, set build.legacy.");
        }
    }

    public static List<String> withMapFlags(List<String> flags, OutputFile chunk) {
        return chunk.code().map() == null
                ? flags
                : Stream.concat(flags.stream(), Stream.of("--sourcemap=external", "--sources-content=false"))
                        .toList();
    }

    private static String excerpt(EsbuildMessage message) {
        String line = message.lineText().strip();
        return line.substring(0, Math.min(line.length(), 100));
    }

    private OutputFile wrapped(OutputFile chunk, Format format) {
        JsonObject description = chunk.description();
        boolean isLoneDefault = description.getBoolean("isEntry")
                && description.getJsonArray("exports").equals(JsonArray.of("default"))
                && !output.namedExports();
        Code code = chunk.code()
                .between(
                        "\"use strict\";\n"
                                + (chunk.code().text().contains(OWN_URL)
                                        ? Resources.text(Minifier.class, "own-url.js")
                                        : ""),
                        isLoneDefault ? "module.exports = module.exports.default;\n" : "");
        if (format == Format.CJS) {
            return chunk.with(code);
        }
        String[] wrapper = new GlobalWrapper(services, output, format, description).around();
        return chunk.with(code.between(wrapper[0], wrapper[1]));
    }
}
