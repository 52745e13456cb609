package dev.hearth.launcher;

import dev.hearth.cache.CacheOptions;
import dev.hearth.gateway.GatewayVerticle;
import dev.hearth.gateway.PreviewVerticle;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.settings.CacheSettings;
import dev.hearth.protocol.settings.Invocation;
import io.vertx.core.Future;
import java.net.URI;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A running dev server or preview: a workspace and its gateway. */
public record DevServer(Workspace workspace, GatewayVerticle.Serving serving) implements AutoCloseable {
    /** Returns once the port accepts. */
    public static DevServer start(Platform platform, Invocation invocation, CacheOptions cache, Terminal terminal) {
        return start(platform, invocation, config -> cache, terminal);
    }

    /** The cache's options may depend on what the config says of it. */
    static DevServer start(
            Platform platform,
            Invocation invocation,
            Function<CacheSettings, CacheOptions> cacheFor,
            Terminal terminal) {
        CacheOptions cache = cacheFor.apply(CacheSettings.DEFAULTS);
        var workspace = new Workspace(platform);
        var gateway =
                new GatewayVerticle(platform.bus(), invocation.cacheDir(), platform.registry(), terminal, settings -> {
                    CacheOptions configured = settings.cache().isEmpty() ? cache : cacheFor.apply(settings.cache());
                    return configured.equals(cache)
                            ? Future.succeededFuture()
                            : workspace.replaceCache(configured, terminal);
                });
        try {
            workspace
                    .deploy(invocation, cache, terminal)
                    .compose(ready -> platform.deployWorker(gateway))
                    .await();
            workspace.beforeClosing(gateway::savePage);
            return new DevServer(workspace, gateway.serving().await());
        } catch (RuntimeException failure) {
            workspace.close();
            throw failure;
        }
    }

    /** Serves what a build has written. Returns once the port accepts. */
    public static DevServer preview(
            Platform platform, Invocation invocation, PreviewVerticle.Flags flags, Terminal terminal) {
        var workspace = new Workspace(platform);
        var gateway = new PreviewVerticle(platform.bus(), flags, terminal);
        try {
            workspace
                    .deployConfig(invocation.forPreview(), terminal)
                    .compose(deployed -> platform.deployWorker(gateway))
                    .await();
            return new DevServer(workspace, gateway.serving().await());
        } catch (RuntimeException failure) {
            workspace.close();
            throw failure;
        }
    }

    /** Opens the page, if one is named. Only a signal ends a server, and the shutdown hook does the rest. */
    void runUntilSignal(@Nullable String page, Terminal terminal) throws InterruptedException {
        open(page, terminal);
        new CountDownLatch(1).await();
    }

    void open(@Nullable String page, Terminal terminal) {
        if (page != null) {
            String path = UrlPaths.encode(page.equals("/") ? "" : page);
            Browser.open(URI.create(serving.url()).resolve(path).toString(), terminal);
        }
    }

    @Override
    public void close() {
        workspace.close();
    }
}
