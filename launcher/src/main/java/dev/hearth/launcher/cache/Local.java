package dev.hearth.launcher.cache;

import dev.hearth.cache.CacheOptions;
import dev.hearth.cache.CacheVerticle;
import dev.hearth.launcher.Platform;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CatalogJson;
import dev.hearth.protocol.cache.CatalogMessages;
import dev.hearth.protocol.cache.CatalogMessages.Filter;
import dev.hearth.protocol.cache.CatalogMessages.Query;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.json.JsonObject;
import java.util.Optional;

/** A cache-service on a bus of its own, apart from the one that a project's steps ask. */
record Local(Bus bus) implements Catalog {
    static Local deploy(Platform platform, String name, CacheOptions options) {
        Bus bus = platform.bus().forWorkspace(name);
        platform.vertx()
                .deployVerticle(new CacheVerticle(bus, options, new SimpleMeterRegistry(), Output.warnings()))
                .await();
        return new Local(bus);
    }

    @Override
    public JsonObject page(Filter filter, int limit, String cursor) {
        return CatalogJson.of(bus.request(CatalogMessages.LIST, new Query(filter, limit, cursor))
                .await());
    }

    @Override
    public Optional<JsonObject> show(String key) {
        return Optional.ofNullable(bus.request(CatalogMessages.SHOW, new Digest(key))
                        .await()
                        .entry())
                .map(CatalogJson::of);
    }

    @Override
    public long purge(Filter filter) {
        return bus.request(CatalogMessages.PURGE, filter).await().entries();
    }
}
