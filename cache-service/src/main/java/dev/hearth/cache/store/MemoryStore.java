package dev.hearth.cache.store;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.hearth.protocol.bytes.Digest;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The latest entries, as objects. It is small, because whoever asked for an entry keeps what it needs of it. */
public final class MemoryStore implements Store {
    private final long maxBytes;

    /** Made at the first write, which a start that compiles nothing never comes to. */
    private @Nullable Cache<Digest, StoredEntry> entries;

    public MemoryStore(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    @Override
    public Future<List<StoredEntry>> get(List<Digest> keys) {
        List<StoredEntry> found = new ArrayList<>();
        for (int i = 0; entries != null && i < keys.size(); i++) {
            StoredEntry stored = entries.getIfPresent(keys.get(i));
            if (stored != null) {
                found.add(stored);
            }
        }
        return Future.succeededFuture(found);
    }

    @Override
    public void put(List<StoredEntry> added) {
        if (entries == null) {
            entries = Caffeine.newBuilder()
                    .executor(Runnable::run)
                    .maximumWeight(maxBytes)
                    .<Digest, StoredEntry>weigher((key, stored) -> stored.weight())
                    .build();
        }
        for (StoredEntry stored : added) {
            entries.put(stored.key(), stored);
        }
    }

    public void clear() {
        entries = null;
    }
}
