package dev.hearth.cache;

import dev.hearth.cache.store.DiskStore;
import dev.hearth.cache.store.MemoryStore;
import dev.hearth.cache.store.Store;
import dev.hearth.cache.team.HubConnection;
import dev.hearth.cache.team.TeamStore;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.cache.CacheMessages.Access;
import dev.hearth.protocol.cache.CacheMessages.Sent;
import dev.hearth.protocol.cache.CacheMessages.Stats;
import dev.hearth.protocol.cache.CacheMessages.Tier;
import dev.hearth.protocol.diagnostic.Terminal;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Serves a workspace's {@link CacheMessages} from memory, disk and the team. Deploy it on an event loop. */
public final class CacheVerticle extends VerticleBase {
    private static final long MEMORY_BYTES = 4 << 20;
    private static final long DISK_BYTES = 512 << 20;
    private static final long STOP_DEADLINE_MILLIS = 4000;

    private final Bus bus;
    private final CacheOptions options;
    private final MeterRegistry registry;
    private final Terminal terminal;
    private @Nullable DiskStore disk;
    private @Nullable TeamStore team;

    public CacheVerticle(Bus bus, CacheOptions options, MeterRegistry registry, Terminal terminal) {
        this.bus = bus;
        this.options = options;
        this.registry = registry;
        this.terminal = terminal;
    }

    @Override
    public Future<?> start() {
        var memory = new MemoryStore(MEMORY_BYTES);
        disk = new DiskStore(context, options.folder().resolve("entries"), DISK_BYTES, terminal);
        Map<Tier, Store> stores = new EnumMap<>(Map.of(Tier.MEMORY, memory, Tier.DISK, disk));
        if (options.team() != null) {
            var connection = new HubConnection(options.team(), System.getenv());
            team = new TeamStore(context, connection, options.project(), disk, terminal);
            stores.put(Tier.TEAM, team);
            if (!options.force()) {
                team.prefetchIfDiskIsEmpty();
            }
        }
        Gauge.builder("hearth.cache.entries", disk, DiskStore::entries).register(registry);
        Gauge.builder("hearth.cache.bytes", disk, DiskStore::bytes).register(registry);
        var meters = new CacheMeters(registry, team == null ? Tier.DISK : Tier.TEAM);
        var cache = new TieredCache(stores, options.force(), meters);
        return Future.all(
                bus.serve(CacheMessages.GET, cache::get),
                bus.serve(CacheMessages.PUT, cache::put),
                bus.serve(CacheMessages.STATS, nothing -> Future.succeededFuture(stats(meters))),
                bus.serve(CacheMessages.SEND, nothing -> send()),
                bus.serve(CacheMessages.ACCESS, nothing -> Future.succeededFuture(access())),
                new LocalCatalog(memory, disk, options.folder()).serve(bus));
    }

    @Override
    public Future<?> stop() {
        Future<Void> teamSent = team == null ? Future.succeededFuture() : team.flush();
        // Begun now, so that a hub which uses up the deadline costs the disk nothing.
        Future<Void> diskWritten = disk == null ? Future.succeededFuture() : disk.flush();
        return Future.join(teamSent, diskWritten)
                .timeout(STOP_DEADLINE_MILLIS, TimeUnit.MILLISECONDS)
                .onComplete(done -> close())
                .otherwiseEmpty();
    }

    private void close() {
        if (team != null) {
            team.close();
        }
        if (disk != null) {
            disk.close();
        }
    }

    private Stats stats(CacheMeters meters) {
        return team == null ? meters.stats(0, "") : meters.stats(team.requests(), team.describe());
    }

    private Access access() {
        return new Access(team != null && team.mayWrite());
    }

    private Future<Sent> send() {
        return team == null
                ? Future.succeededFuture(new Sent(0))
                : team.sendAll().map(Sent::new);
    }
}
