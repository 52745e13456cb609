package dev.hearth.engines;

import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.engines.script.Engine;
import dev.hearth.engines.script.Engines;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.Invocation;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Vert.x and esbuild, and script engines on them, with no server around. */
public final class RunningEngines implements AutoCloseable {
    private final Vertx vertx = Vertx.vertx();
    private final Esbuild esbuild = new Esbuild(vertx);

    public Vertx vertx() {
        return vertx;
    }

    public Esbuild esbuild() {
        return esbuild;
    }

    public Engine start(Path folder, EngineChoice choice, Terminal terminal) {
        var invocation =
                new Invocation(folder, false, folder, choice, null, null, null, null, null, List.of(), false, false);
        return new Engines(vertx, invocation, System.getenv(), esbuild, terminal)
                .start(Map.of("observe", read -> Future.succeededFuture()));
    }

    /** Runs the folder's {@code config.js}. */
    public static Future<JsonObject> evaluateConfig(Engine engine, Path folder) {
        String file = folder.resolve("config.js").toString();
        return engine.call("config/evaluate.evaluate", JsonObject.of("file", file, "dialect", "vite"));
    }

    @Override
    public void close() {
        esbuild.close();
        vertx.close().await();
    }
}
