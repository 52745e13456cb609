package dev.hearth.gateway;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.gateway.GatewayVerticle.Serving;
import dev.hearth.gateway.graph.Services;
import dev.hearth.gateway.plugins.Exchanges;
import dev.hearth.gateway.preview.OutputFiles;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.plugin.ScriptMessages.JsonText;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.PageSettings;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.VerticleBase;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The gateway of {@code hearth preview}. Deploy it as a worker: it looks at the disk. */
public final class PreviewVerticle extends VerticleBase {
    private final Bus bus;
    private final Flags flags;
    private final Terminal terminal;
    private final Exchanges exchanges = new Exchanges();
    private final Promise<Serving> serving = Promise.promise();

    /** What the command line puts in the place of {@code build.outDir} and {@code base}. */
    public record Flags(@Nullable String outDir, @Nullable String base) {}

    public PreviewVerticle(Bus bus, Flags flags, Terminal terminal) {
        this.bus = bus;
        this.flags = flags;
        this.terminal = terminal;
    }

    /** Completes when the port accepts. */
    public Future<Serving> serving() {
        return serving.future();
    }

    @Override
    public Future<?> start() {
        return bus.serve(
                        ScriptMessages.ASK_GATEWAY,
                        request -> answerPlugin(request.object()).map(JsonText::of))
                .compose(served -> bus.request(ConfigMessages.LOAD, Nothing.NOTHING))
                .compose(loaded -> {
                    Diagnostic fault = loaded.fault();
                    return fault == null
                            ? listen(loaded.settings())
                            : Future.<Serving>failedFuture(new DiagnosticException(fault));
                })
                .onComplete(serving);
    }

    /** Beyond the bodies of requests there is nothing to give: a preview has no modules. */
    private Future<JsonObject> answerPlugin(JsonObject request) {
        return request.getString("need").equals("requestBody")
                ? exchanges.nextChunk(request)
                : Future.succeededFuture(JsonObject.of("modules", new JsonArray()));
    }

    private Future<Serving> listen(Settings settings) {
        String base = flags.base() == null ? settings.page().base() : PageSettings.servedBase(flags.base());
        var files =
                new OutputFiles(outputFolder(settings), base, settings.page().fallback());
        var routes = Routes.forPreview(vertx, new Services(bus, settings), exchanges, files, terminal);
        return new Listener(vertx, routes, true)
                .listen(settings.build().preview())
                .compose(origin -> bus.request(PluginMessages.LISTENING, new PluginMessages.Listening(origin))
                        .map(new Serving(origin + base, settings)));
    }

    private Path outputFolder(Settings settings) {
        String configured = new JsonObject(settings.build().options()).getString("outDir", "dist");
        Path folder = settings.root()
                .resolve(requireNonNullElse(flags.outDir(), configured))
                .normalize();
        if (!Files.isDirectory(folder)) {
            throw new DiagnosticException(
                    folder.toString(), "there is no build to preview", "run \"hearth build\" first.");
        }
        return folder;
    }
}
