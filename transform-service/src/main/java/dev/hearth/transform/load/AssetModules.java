package dev.hearth.transform.load;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.hearth.protocol.files.Resources;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.settings.TextPattern;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.script.ScriptStep;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The modules that an import of an asset gives. They are too short to be worth compiling or caching. */
final class AssetModules {
    private AssetModules() {}

    static Optional<Source> standingFor(Job job) {
        ModuleId id = job.id();
        if (id.has("raw")) {
            byte[] bytes = TextFiles.readBytes(id.file(), job.name()).orElseThrow(() -> Loader.gone(job));
            return exporting(ScriptText.quote(TextFiles.decode(bytes, job.name())));
        }
        if (id.has("worker") || id.has("sharedworker")) {
            return worker(id);
        }
        if (id.has("init") && id.extension().equals("wasm")) {
            String script = Resources.text(Loader.class, "wasm-init.js");
            return Optional.of(Source.of(script.replace("'FILE'", ScriptText.quote(selfSpecifier(id))), "js"));
        }
        if (id.has("url") || isAsset(job)) {
            return exporting(id.has("inline") ? dataUrl(job) : assetUrl(job));
        }
        if (id.extension().equals("wasm") && id.query().isEmpty()) {
            return TextFiles.readBytes(id.file(), job.name())
                    .map(bytes -> Source.of(WasmModule.script(bytes, urlOf(selfSpecifier(id)), job.name()), "mjs"));
        }
        return Optional.empty();
    }

    /** In development the code differs after each edit of the file, so that its importers get a hot update. */
    private static String assetUrl(Job job) {
        ModuleId id = job.id();
        String query = Stream.of(id.query().split("&", -1))
                .filter(parameter -> !parameter.equals("url") && !parameter.isEmpty())
                .collect(joining("&"));
        String url = urlOf(selfSpecifier(id))
                + (job.settings().server().origin().isEmpty() ? ".pathname" : ".href")
                + (query.isEmpty() ? "" : " + " + ScriptText.quote("?" + query));
        if (job.settings().building()) {
            return url;
        }
        java.io.File file = id.file().toFile();
        return "import.meta.hot.versioned(" + url + " /* " + file.length() + " " + file.lastModified() + " */)";
    }

    private static Optional<Source> worker(ModuleId id) {
        if (id.has("url")) {
            return exporting(urlOf(selfSpecifier(id) + "?worker_file") + ".href");
        }
        String type = id.has("worker") ? "Worker" : "SharedWorker";
        return exporting("function(options) { return new " + type + "(" + urlOf(selfSpecifier(id))
                + ", { ...options, type: \"module\" }); }");
    }

    private static boolean isAsset(Job job) {
        if (FileKinds.ASSETS.contains(job.id().extension())) {
            return true;
        }
        for (TextPattern include : job.settings().compile().assetsInclude()) {
            if (job.session()
                    .remember(include, Pattern.class, include::compile)
                    .matcher(job.id().path())
                    .find()) {
                return true;
            }
        }
        return false;
    }

    private static String dataUrl(Job job) {
        byte[] bytes = TextFiles.readBytes(job.id().file(), job.name()).orElseThrow(() -> Loader.gone(job));
        String type = requireNonNullElse(
                io.vertx.core.http.MimeMapping.mimeTypeForExtension(job.id().extension()), "application/octet-stream");
        return ScriptText.quote(
                "data:" + type + ";base64," + Base64.getEncoder().encodeToString(bytes));
    }

    private static String selfSpecifier(ModuleId id) {
        return "./" + UrlPaths.encode(id.path().substring(id.path().lastIndexOf('/') + 1));
    }

    private static String urlOf(String specifier) {
        return "new URL(" + ScriptText.quote(specifier) + ", import.meta.url)";
    }

    private static Optional<Source> exporting(String expression) {
        return Optional.of(ScriptStep.generated("const asset = " + expression + ";\nexport { asset as default };\n"));
    }
}
