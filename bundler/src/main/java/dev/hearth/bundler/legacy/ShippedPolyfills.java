package dev.hearth.bundler.legacy;

import static java.util.stream.Collectors.joining;

import dev.hearth.bundler.services.Services;
import dev.hearth.engines.Tools;
import dev.hearth.engines.esbuild.BuildPlugin;
import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.engines.esbuild.EsbuildException;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.module.ScriptText;
import io.vertx.core.Future;
import java.util.List;
import java.util.Optional;

/** Joins the polyfills that come with Hearth into one script. They are all written for the oldest browsers. */
record ShippedPolyfills(List<String> specifiers) implements BuildPlugin {
    static final String SYSTEM_JS = "systemjs/dist/s.min.js";
    private static final String ENTRY = "polyfills";

    static boolean isShipped(String specifier) {
        return specifier.matches("(core-js|regenerator-runtime)(/.*)?");
    }

    /** From the name of one module, as in {@code es.map}, or from a path in core-js, as in {@code es/map}. */
    static String specifierOf(String polyfill) {
        if (polyfill.startsWith("regenerator")) {
            return "regenerator-runtime/runtime.js";
        }
        return polyfill.contains("/") ? "core-js/" + polyfill : "core-js/modules/" + polyfill + ".js";
    }

    String bundle(Services services) {
        List<String> flags = List.of("--bundle", "--format=iife", "--minify", "--target=es5", "--tsconfig-raw={}");
        try {
            return services.esbuild()
                    .build(services.root(), List.of(new Esbuild.Entry("", ENTRY)), flags, this)
                    .await()
                    .files()
                    .get(0)
                    .contents()
                    .text();
        } catch (EsbuildException refusal) {
            throw new DiagnosticException(
                    "build.legacy",
                    "there is no such polyfill: " + refusal.first().text().replaceFirst(".*node_modules/", "\""),
                    "name a module of core-js, such as es.promise.finally, or a path in it, such as es/map.");
        }
    }

    @Override
    public Optional<String> resolveFilter() {
        return loadFilter();
    }

    @Override
    public Optional<String> loadFilter() {
        return Optional.of("^" + ENTRY + "$");
    }

    @Override
    public Future<Optional<BuildPlugin.Target>> resolve(Import request) {
        return Future.succeededFuture(Optional.of(BuildPlugin.Target.in(ENTRY, ENTRY)));
    }

    @Override
    public Future<Optional<Contents>> load(Load request) {
        String script = specifiers.stream()
                .map(specifier -> "require(" + ScriptText.quote(FilePaths.slashed(Tools.file(specifier))) + ");\n")
                .collect(joining());
        return Future.succeededFuture(Optional.of(new Contents(Bytes.of(script), "js", Tools.own(""))));
    }
}
