package dev.hearth.engines.script;

import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.engines.esbuild.EsbuildException;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** What every script may ask of the server: esbuild, source text and the terminal. */
final class CommonServices {
    private final Esbuild esbuild;
    private final Terminal terminal;
    private final Path folder;

    CommonServices(Esbuild esbuild, Terminal terminal, Path folder) {
        this.esbuild = esbuild;
        this.terminal = terminal;
        this.folder = folder;
    }

    Map<String, Engine.Service> byName() {
        return Map.of("esbuild", this::transform, "log", this::log);
    }

    /** Of {@code code} if that is given, and otherwise of the file's text. */
    private Future<JsonObject> transform(JsonObject request) {
        String file = request.getString("file");
        String code = request.containsKey("code") ? request.getString("code") : read(Path.of(file));
        List<String> flags =
                request.getJsonArray("flags").stream().map(Object::toString).toList();
        return esbuild.transform(code, flags)
                .map(result -> new JsonObject().put("code", result.code()).put("map", result.sourceMap()))
                .recover(failure -> Future.failedFuture(
                        failure instanceof EsbuildException refusal
                                ? new DiagnosticException(refusal.first().in(file, code))
                                : failure));
    }

    private String read(Path file) {
        String name = FilePaths.relative(folder, file);
        return TextFiles.read(file, name)
                .orElseThrow(() -> new DiagnosticException(name, "the file is missing", "restore it."));
    }

    private Future<Void> log(JsonObject entry) {
        String text = entry.getString("text").replaceAll("\033\\[[\\d;]*m", "");
        switch (entry.getString("level")) {
            case "debug" -> terminal.debug(text);
            case "info" -> terminal.info(text);
            case "once" -> terminal.warnOnce(text);
            default -> terminal.warn(text);
        }
        return Future.succeededFuture();
    }
}
