package dev.hearth.cache;

import dev.hearth.cache.store.DiskStore;
import dev.hearth.cache.store.MemoryStore;
import dev.hearth.cache.store.Store;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.cache.CacheMessages.Tier;
import dev.hearth.protocol.diagnostic.Terminal;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Serves a workspace's {@link CacheMessages} from memory, disk and the team. Deploy it on an event loop. */
public final class CacheVerticle extends VerticleBase {
    private static final long MEMORY_BYTES = 4 << 20;
    private static final long DISK_BYTES = 512 << 20;
    private static final long STOP_DEADLINE_SECONDS = 5;

    private final Bus bus;
    private final CacheOptions options;
    private final MeterRegistry registry;
    private final Terminal terminal;
    private Supplier<Future<?>> shutdown = Future::succeededFuture;

    public CacheVerticle(Bus bus, CacheOptions options, MeterRegistry registry, Terminal terminal) {
        this.bus = bus;
        this.options = options;
        this.registry = registry;
        this.terminal = terminal;
    }

    @Override
    public Future<?> start() {
        var disk = new DiskStore(context, options.folder().resolve("entries"), DISK_BYTES, terminal);
        Map<Tier, Store> stores = new EnumMap<>(Tier.class);
        stores.put(Tier.MEMORY, new MemoryStore(MEMORY_BYTES));
        stores.put(Tier.DISK, disk);
        var meters = new CacheMeters(registry, Tier.DISK);
        var cache = new TieredCache(stores, options.force(), meters);
        shutdown = () ->
                cache.flush().timeout(STOP_DEADLINE_SECONDS, TimeUnit.SECONDS).eventually(disk::close);
        return Future.all(
                bus.serve(CacheMessages.GET, cache::get),
                bus.serve(CacheMessages.PUT, cache::put),
                bus.serve(CacheMessages.STATS, nothing -> Future.succeededFuture(meters.stats(0, ""))));
    }

    @Override
    public Future<?> stop() {
        return shutdown.get().otherwiseEmpty();
    }
}
