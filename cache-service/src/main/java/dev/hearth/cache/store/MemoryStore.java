package dev.hearth.cache.store;

import dev.hearth.protocol.bytes.Digest;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The entries that were last used, as objects. It is small, because whoever asked for an entry keeps what it needs of
 * it. Only the cache's own context may touch it, so a plain map will do, where a caching library would cost each start
 * tens of milliseconds to load.
 */
public final class MemoryStore implements Store {
    private final long maxBytes;
    private final Map<Digest, StoredEntry> entries = new LinkedHashMap<>(256, 0.75f, true);
    private long bytes;

    public MemoryStore(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    @Override
    public Future<List<StoredEntry>> get(List<Digest> keys) {
        List<StoredEntry> found = new ArrayList<>();
        for (Digest key : keys) {
            StoredEntry stored = entries.get(key);
            if (stored != null) {
                found.add(stored);
            }
        }
        return Future.succeededFuture(found);
    }

    @Override
    public void put(List<StoredEntry> added) {
        for (StoredEntry stored : added) {
            // A large bundle would push out everything else, and then itself.
            StoredEntry replaced = stored.weight() > maxBytes ? entries.remove(stored.key()) : keep(stored);
            bytes -= replaced == null ? 0 : replaced.weight();
        }
        for (Iterator<StoredEntry> eldest = entries.values().iterator(); bytes > maxBytes; eldest.remove()) {
            bytes -= eldest.next().weight();
        }
    }

    public void clear() {
        entries.clear();
        bytes = 0;
    }

    private @Nullable StoredEntry keep(StoredEntry stored) {
        bytes += stored.weight();
        return entries.put(stored.key(), stored);
    }
}
