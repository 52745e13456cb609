package dev.hearth.launcher;

import dev.hearth.cache.CacheOptions;
import dev.hearth.gateway.GatewayVerticle;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.Invocation;

/** A running dev server: a workspace and its gateway. */
public record DevServer(Workspace workspace, GatewayVerticle.Serving serving) implements AutoCloseable {
    /** Returns once the port accepts. */
    public static DevServer start(Platform platform, Invocation invocation, CacheOptions cache, Terminal terminal) {
        var workspace = new Workspace(platform);
        var gateway = new GatewayVerticle(platform.bus(), invocation.cacheDir(), platform.registry(), terminal);
        try {
            workspace
                    .deploy(invocation, cache, terminal)
                    .compose(deployed -> platform.deployWorker(gateway))
                    .await();
            return new DevServer(workspace, gateway.serving().await());
        } catch (RuntimeException failure) {
            workspace.close();
            throw failure;
        }
    }

    @Override
    public void close() {
        workspace.close();
    }
}
