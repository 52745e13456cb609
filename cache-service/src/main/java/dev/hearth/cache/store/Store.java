package dev.hearth.cache.store;

import dev.hearth.protocol.bytes.Digest;
import io.vertx.core.Future;
import java.util.List;

/** One tier of the cache. It never fails: what it can't read is a miss, and what it can't write is dropped. */
public interface Store {
    /** Those of the entries that it has. */
    Future<List<StoredEntry>> get(List<Digest> keys);

    /** May write behind. */
    void put(List<StoredEntry> entries);

    /** Completes once what was put has been written, or given up. */
    Future<Void> flush();
}
