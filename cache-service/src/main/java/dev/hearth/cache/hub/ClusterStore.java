package dev.hearth.cache.hub;

import dev.hearth.cache.store.Store;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.cache.wire.Frames;
import dev.hearth.protocol.bytes.Digest;
import io.vertx.core.Future;
import java.util.List;

/** The team's tier for a workspace that runs inside the cluster, and so needs no HTTP to reach the map. */
record ClusterStore(TeamEntries entries, String writer, Blocking blocking) implements Store {
    @Override
    public Future<List<StoredEntry>> get(List<Digest> keys) {
        return blocking.call(
                        () -> entries.read(keys).stream().map(HubEntry::decode).toList())
                .otherwise(List.of());
    }

    @Override
    public void put(List<StoredEntry> added) {
        List<StoredEntry> shareable = added.stream()
                .filter(stored -> stored.shareable() && stored.weight() < Frames.MAX_ENTRY_BYTES)
                .toList();
        blocking.run(() -> entries.write(writer, shareable));
    }
}
