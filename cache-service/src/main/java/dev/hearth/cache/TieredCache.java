package dev.hearth.cache;

import dev.hearth.cache.store.Store;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheMessages.Get;
import dev.hearth.protocol.cache.CacheMessages.Hit;
import dev.hearth.protocol.cache.CacheMessages.Hits;
import dev.hearth.protocol.cache.CacheMessages.Put;
import dev.hearth.protocol.cache.CacheMessages.Tier;
import dev.hearth.protocol.cache.CacheMessages.Write;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Asks the tiers in order, each for what the ones before it lacked, and writes to all. */
public final class TieredCache {
    private static final Tier[] TIERS = Tier.values();

    private final Map<Tier, Store> stores;
    private final CacheMeters meters;

    /** With {@code --force}, the only entries that count. */
    private final @Nullable Set<Digest> madeInThisRun;

    public TieredCache(Map<Tier, Store> stores, boolean force, CacheMeters meters) {
        this.stores = stores;
        this.meters = meters;
        this.madeInThisRun = force ? new HashSet<>() : null;
    }

    public Future<Hits> get(Get request) {
        List<Digest> keys = madeInThisRun == null
                ? request.keys()
                : request.keys().stream().filter(madeInThisRun::contains).toList();
        Map<Digest, Hit> hits = new HashMap<>();
        return ask(0, keys, request, hits).map(done -> new Hits(hits));
    }

    public Future<Nothing> put(Put request) {
        List<StoredEntry> entries = new ArrayList<>(request.writes().size());
        for (Write write : request.writes()) {
            StoredEntry stored = StoredEntry.of(write.entry(), write.shareable());
            entries.add(stored);
            if (madeInThisRun != null) {
                madeInThisRun.add(stored.key());
            }
        }
        stores.values().forEach(store -> store.put(entries));
        return Future.succeededFuture(Nothing.NOTHING);
    }

    private Future<Void> ask(int level, List<Digest> keys, Get request, Map<Digest, Hit> hits) {
        boolean ownOnly = request.ownOnly();
        if (keys.isEmpty() || level == TIERS.length) {
            return Future.succeededFuture();
        }
        Tier tier = TIERS[level];
        Store store = stores.get(tier);
        if (store == null || (ownOnly && tier == Tier.TEAM)) {
            return ask(level + 1, keys, request, hits);
        }
        return store.get(
                        keys,
                        request.worthMillis() * keys.size() / request.keys().size())
                .compose(found -> {
                    int before = hits.size();
                    long savedMicros = 0;
                    for (StoredEntry stored : found) {
                        if (!(ownOnly && stored.isFromTeam())) {
                            hits.put(stored.key(), new Hit(stored.entry(), tier));
                            savedMicros += stored.entry().compileMicros();
                        }
                    }
                    stores.values().forEach(each -> each.noteHits(tier, found));
                    List<Digest> missed = new ArrayList<>();
                    for (Digest key : keys) {
                        if (!hits.containsKey(key)) {
                            missed.add(key);
                        }
                    }
                    meters.count(
                            tier,
                            hits.size() - before,
                            request.worthMillis() == Get.IF_SENT_AHEAD ? 0 : missed.size(),
                            savedMicros);
                    return ask(level + 1, missed, request, hits);
                });
    }
}
