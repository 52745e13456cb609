package dev.hearth.gateway.plugins;

import dev.hearth.gateway.graph.Services;
import dev.hearth.gateway.proxy.BackEnds;
import dev.hearth.protocol.plugin.ScriptMessages.Entry;
import dev.hearth.protocol.settings.PluginSettings;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import java.util.Map;
import java.util.function.Supplier;

/** Brings the WebSockets that no route has taken to the plugins that listen for {@code httpServer}'s upgrade event. */
public record PluginSockets(Supplier<Services> services, Exchanges exchanges, BackEnds backEnds)
        implements Handler<RoutingContext> {
    @Override
    public void handle(RoutingContext context) {
        HttpServerRequest request = context.request();
        if (!request.canUpgradeToWebSocket()
                || !services.get().settings().plugins().has(PluginSettings.Feature.SERVER)) {
            context.next();
            return;
        }
        request.pause();
        services.get()
                .callPlugins(Entry.OPEN_UPGRADES, request.path(), JsonObject.of("pass", exchanges.pass()))
                .onSuccess(reply -> {
                    if (reply.containsKey("port")) {
                        backEnds.tunnel(
                                request, reply.getInteger("port"), Map.of(Exchanges.PASS_HEADER, exchanges.pass()));
                    } else {
                        request.resume();
                        context.next();
                    }
                })
                .onFailure(context::fail);
    }
}
