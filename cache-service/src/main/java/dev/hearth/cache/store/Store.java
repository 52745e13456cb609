package dev.hearth.cache.store;

import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheMessages;
import io.vertx.core.Future;
import java.util.List;

/** One tier of the cache. It never fails: what it can't read is a miss, and what it can't write is dropped. */
public interface Store {
    /** Those of the entries that it has. */
    Future<List<StoredEntry>> get(List<Digest> keys);

    /** The same, for a caller who knows what making them would cost. */
    default Future<List<StoredEntry>> get(List<Digest> keys, long worthMillis) {
        return get(keys);
    }

    /** May write behind. */
    void put(List<StoredEntry> entries);

    /** Tells it of entries that were used, from whichever tier. */
    default void noteHits(CacheMessages.Tier tier, List<StoredEntry> entries) {}
}
