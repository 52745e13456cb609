package dev.hearth.gateway.api;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.cache.CacheMessages.Tier;
import dev.hearth.protocol.transform.TransformMessages;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Locale;

/** What was compiled, and what the cache saved, since the start. */
final class StatsHandler implements Handler<RoutingContext> {
    private final Bus bus;
    private final boolean compiles;

    StatsHandler(Bus bus, boolean compiles) {
        this.compiles = compiles;
        this.bus = bus;
    }

    @Override
    public void handle(RoutingContext request) {
        Future<TransformMessages.Stats> transforms = compiles
                ? bus.request(TransformMessages.STATS, Nothing.NOTHING)
                : Future.succeededFuture(new TransformMessages.Stats(0, List.of()));
        Future<CacheMessages.Stats> cache = bus.request(CacheMessages.STATS, Nothing.NOTHING);
        Future.all(transforms, cache)
                .onFailure(request::fail)
                .onSuccess(both ->
                        request.json(toJson(transforms.result(), cache.result()).put("hub", !compiles)));
    }

    private static JsonObject toJson(TransformMessages.Stats transforms, CacheMessages.Stats cache) {
        var hits = new JsonObject();
        for (Tier tier : Tier.values()) {
            hits.put(tier.name().toLowerCase(Locale.ROOT), cache.hits().getOrDefault(tier, 0L));
        }
        var slowest = new JsonArray();
        transforms
                .slowest()
                .forEach(file ->
                        slowest.add(JsonObject.of("path", file.path(), "step", file.step(), "micros", file.micros())));
        return new JsonObject()
                .put("compiled", transforms.compiled())
                .put("hits", hits)
                .put("misses", cache.misses())
                .put("savedMicros", cache.savedMicros())
                .put("teamRequests", cache.teamRequests())
                .put("team", cache.team())
                .put("slowest", slowest);
    }
}
