package dev.hearth.plugin;

import dev.hearth.plugin.config.ConfigLoader;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.Invocation;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;

/** Serves the config. Deploy it as a worker: it reads files. */
public final class PluginVerticle extends VerticleBase {
    private final Bus bus;
    private final Invocation invocation;
    private final Terminal terminal;

    public PluginVerticle(Bus bus, Invocation invocation, Terminal terminal) {
        this.bus = bus;
        this.invocation = invocation;
        this.terminal = terminal;
    }

    @Override
    public Future<?> start() {
        var loader = new ConfigLoader(invocation, System.getenv(), terminal);
        return bus.serve(ConfigMessages.LOAD, nothing -> loader.load());
    }
}
