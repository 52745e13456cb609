package dev.hearth.gateway;

import static java.util.Objects.requireNonNull;

import dev.hearth.gateway.plugins.Exchanges;
import dev.hearth.gateway.plugins.PluginRequests;
import dev.hearth.gateway.site.AfterPage;
import dev.hearth.gateway.site.LiveSite;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.Settings;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.VerticleBase;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The dev server's gateway. Deploy it as a worker: it looks at the disk, and links thousands of modules at a time. */
public final class GatewayVerticle extends VerticleBase {
    private final Bus bus;
    private final Path cacheDir;
    private final PrometheusMeterRegistry registry;
    private final Terminal terminal;
    private final Function<Settings, Future<?>> prepare;
    private final Promise<Serving> serving = Promise.promise();

    private @Nullable LiveSite site;
    private String listeningAt = "";

    /** The URL is the project's, with its base. */
    public record Serving(String url, Settings settings) {}

    public GatewayVerticle(Bus bus, Path cacheDir, PrometheusMeterRegistry registry, Terminal terminal) {
        this(bus, cacheDir, registry, terminal, settings -> Future.succeededFuture());
    }

    /** {@code prepare} gets the first settings, and no module is compiled until it is done. */
    public GatewayVerticle(
            Bus bus,
            Path cacheDir,
            PrometheusMeterRegistry registry,
            Terminal terminal,
            Function<Settings, Future<?>> prepare) {
        this.prepare = prepare;
        this.bus = bus;
        this.cacheDir = cacheDir;
        this.registry = registry;
        this.terminal = terminal;
    }

    /** Completes when the port accepts. */
    public Future<Serving> serving() {
        return serving.future();
    }

    @Override
    public Future<?> start() {
        long since = System.currentTimeMillis();
        return bus.request(ConfigMessages.LOAD, Nothing.NOTHING)
                .compose(loaded -> prepare.apply(loaded.settings()).map(loaded))
                .map(loaded -> new LiveSite(context, bus, loaded, since, cacheDir, terminal))
                .compose(live -> live.start().compose(started -> listen(live)))
                .onComplete(serving);
    }

    @Override
    public Future<?> stop() {
        return site == null ? Future.succeededFuture() : site.tabs().close();
    }

    /** Spares the next start the wait for the graph. It needs the other services, so it comes before they stop. */
    public Future<?> savePage() {
        Promise<Object> saved = Promise.promise();
        context.runOnContext(unused -> Future.succeededFuture(requireNonNull(site))
                .compose(live -> live.saveLast().mapEmpty())
                .onComplete(saved));
        return saved.future();
    }

    private Future<String> tellPlugins(String origin) {
        listeningAt = origin;
        return bus.request(PluginMessages.LISTENING, new PluginMessages.Listening(origin))
                .map(origin);
    }

    private Future<Serving> listen(LiveSite live) {
        site = live;
        var exchanges = new Exchanges();
        new PluginRequests(live, exchanges).serve(bus);
        var listener = new Listener(vertx, Routes.create(vertx, bus, live, exchanges, registry, terminal));
        live.onNewSettings(settings -> {
            if (!listener.isAt(settings.server())) {
                listener.listen(settings.server())
                        .compose(this::tellPlugins)
                        .onSuccess(origin -> terminal.info(
                                "now at " + origin + settings.page().base()))
                        .onFailure(failure -> terminal.error(Diagnostic.from("server", failure)));
            }
        });
        new AfterPage(vertx, live, terminal).schedule();
        Settings settings = live.site().settings();
        return listener.listen(settings.server())
                .compose(this::tellPlugins)
                .compose(origin -> bus.subscribe(
                                ConfigMessages.STARTED,
                                nothing -> tellPlugins(listeningAt).onComplete(told -> live.restartPlugins()))
                        .map(origin))
                .map(origin -> new Serving(origin + settings.page().base(), settings));
    }
}
