package dev.hearth.cache.hub;

import static java.util.stream.Collectors.partitioningBy;

import dev.hearth.cache.store.EntryCodec;
import dev.hearth.cache.store.Store;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.cache.wire.Frames;
import dev.hearth.cache.wire.Parts;
import dev.hearth.protocol.bytes.Digest;
import io.vertx.core.Future;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The team's tier for a workspace that runs inside the cluster, and so needs no HTTP to reach the map. */
record ClusterStore(TeamEntries entries, String writer, Blocking blocking) implements Store {
    @Override
    public Future<List<StoredEntry>> get(List<Digest> keys) {
        return blocking.call(() -> read(keys).stream()
                        .flatMap(stored -> whole(stored).stream())
                        .toList())
                .otherwise(List.of());
    }

    @Override
    public void put(List<StoredEntry> added) {
        blocking.run(() -> write(added.stream().filter(StoredEntry::shareable).toList()));
    }

    private List<StoredEntry> read(List<Digest> keys) {
        return entries.read(keys).stream().map(HubEntry::decode).toList();
    }

    private Optional<StoredEntry> whole(StoredEntry stored) {
        return Parts.listedBy(stored)
                .map(parts ->
                        parts.join(stored, key -> read(List.of(key)).stream().findFirst()))
                .orElse(Optional.of(stored));
    }

    private void write(List<StoredEntry> added) {
        Map<Boolean, List<StoredEntry>> byFit = added.stream()
                .collect(partitioningBy(stored -> EntryCodec.encode(stored).length <= Frames.MAX_ENTRY_BYTES));
        entries.write(writer, byFit.getOrDefault(true, List.of()));
        for (StoredEntry large : byFit.getOrDefault(false, List.of())) {
            byte[] encoded = EntryCodec.encode(large);
            if (encoded.length <= Parts.MAX_WHOLE_BYTES) {
                Parts.split(large, encoded, piece -> entries.write(writer, List.of(piece)));
            }
        }
    }
}
