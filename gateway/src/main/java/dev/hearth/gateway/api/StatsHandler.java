package dev.hearth.gateway.api;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.cache.CacheMessages.Tier;
import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.transform.TransformMessages;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** What was compiled, and what the cache saved, since the start. */
final class StatsHandler implements Handler<RoutingContext> {
    private static final long PLUGIN_WAIT_MS = 1000;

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
        var none = new PluginMessages.Timings(List.of());
        // A busy engine must not hold up the rest.
        Future<PluginMessages.Timings> plugins = compiles
                ? bus.request(PluginMessages.TIMINGS, Nothing.NOTHING)
                        .timeout(PLUGIN_WAIT_MS, TimeUnit.MILLISECONDS)
                        .otherwise(none)
                : Future.succeededFuture(none);
        Future.all(transforms, cache, plugins)
                .onFailure(request::fail)
                .onSuccess(both -> request.json(toJson(transforms.result(), cache.result())
                        .put("hub", !compiles)
                        .put("plugins", toJson(plugins.result()))
                        .put("grades", gradesIn(plugins.result()))));
    }

    private static JsonArray toJson(PluginMessages.Timings plugins) {
        return new JsonArray(plugins.timings().stream()
                .sorted(Comparator.comparingDouble(PluginMessages.Timing::millis)
                        .reversed())
                .map(row -> JsonObject.of(
                        "plugin", row.plugin(), "hook", row.hook(), "calls", row.calls(), "millis", row.millis()))
                .toList());
    }

    private static JsonArray gradesIn(PluginMessages.Timings plugins) {
        return new JsonArray(plugins.grades().stream()
                .map(row -> JsonObject.of("plugin", row.plugin(), "grade", row.grade(), "reason", row.reason()))
                .toList());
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
                .put("uncached", transforms.uncached())
                .put("uncachedMicros", transforms.uncachedMicros())
                .put("steps", new JsonObject(new TreeMap<>(transforms.microsByStep())))
                .put("hits", hits)
                .put("misses", cache.misses())
                .put("savedMicros", cache.savedMicros())
                .put("teamRequests", cache.teamRequests())
                .put("team", cache.team())
                .put("slowest", slowest);
    }
}
