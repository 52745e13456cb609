package dev.hearth.cache.hub;

import com.hazelcast.map.IMap;
import com.hazelcast.map.LocalMapStats;
import dev.hearth.cache.store.SegmentLog;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.CatalogMessages.Filter;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/**
 * The team's entries: a map across the members, and under it each member's own log. A member logs what it takes in
 * and what it hands out, and puts its log into the map when it starts. Its methods block, and any thread may call them.
 */
final class TeamEntries implements AutoCloseable {
    /** The log is larger than the map, so that an entry in use is copied forward before its file goes. */
    private static final int LOG_BYTES_PER_MAP_BYTE = 3;

    private final IMap<String, HubEntry> map;
    private final EntryQueries queries;
    private final Ledger ledger;
    private final SegmentLog log;
    private final Path folder;
    private final long maxBytes;

    TeamEntries(IMap<String, HubEntry> map, Ledger ledger, HubOptions options) {
        this.map = map;
        this.queries = new EntryQueries(map);
        this.ledger = ledger;
        this.maxBytes = (long) options.maxMegabytes() << 20;
        this.folder = options.dataDir().resolve("entries");
        this.log = new SegmentLog(folder, maxBytes * LOG_BYTES_PER_MAP_BYTE);
    }

    EntryQueries queries() {
        return queries;
    }

    /** @param newRecords of the ledger: purges among them were missed by the members that started first */
    void restore(List<String> newRecords) {
        Map<String, JsonObject> records = ledger.startingWith(Purge.PREFIX);
        newRecords.stream()
                .map(records::get)
                .filter(Objects::nonNull)
                .map(Purge::from)
                .forEach(queries::remove);
        List<Purge> purges = records.values().stream().map(Purge::from).toList();
        synchronized (log) {
            log.scan((stored, size) -> {
                if (purges.stream().noneMatch(purge -> purge.covers(stored))) {
                    map.putIfAbsent(stored.key().hex(), HubEntry.of(stored));
                }
            });
        }
    }

    /** Those that exist, in the order of the keys. */
    List<HubEntry> read(List<Digest> keys) {
        Map<String, HubEntry> found = map.getAll(keys.stream().map(Digest::hex).collect(Collectors.toSet()));
        List<HubEntry> entries = new ArrayList<>(found.size());
        Map<Digest, byte[]> unlogged = new LinkedHashMap<>();
        synchronized (log) {
            for (Digest key : keys) {
                HubEntry entry = found.get(key.hex());
                if (entry != null) {
                    entries.add(entry);
                    if (!log.contains(key) || log.isAgeing(key)) {
                        unlogged.put(key, entry.encoded().array());
                    }
                }
            }
            try {
                log.write(unlogged);
            } catch (IOException full) {
                // A full disk is no reason to hold entries back. The next upload reports it.
                return entries;
            }
        }
        return entries;
    }

    /** Returns once the entries would outlive the death of any one member, or of all. */
    void write(String writer, List<StoredEntry> entries) {
        long now = System.currentTimeMillis();
        Map<Digest, byte[]> encoded = new LinkedHashMap<>();
        List<CompletableFuture<Void>> stored = new ArrayList<>(entries.size());
        for (StoredEntry sent : entries) {
            HubEntry entry = HubEntry.of(signed(sent, writer, now));
            encoded.put(sent.key(), entry.encoded().array());
            // One by one, because a bulk write returns without waiting for its backups.
            stored.add(map.setAsync(sent.key().hex(), entry).toCompletableFuture());
        }
        try {
            synchronized (log) {
                log.write(encoded);
            }
        } catch (IOException e) {
            throw unwritable(e);
        } finally {
            stored.forEach(CompletableFuture::join);
        }
    }

    long purge(Filter filter) {
        var purge = new Purge(filter, System.currentTimeMillis());
        ledger.put(purge.ledgerKey(), purge.toJson());
        long count = queries.remove(purge);
        if (filter.equals(Filter.ALL)) {
            try {
                synchronized (log) {
                    log.clear();
                }
            } catch (IOException e) {
                throw unwritable(e);
            }
        }
        return count;
    }

    /** Hazelcast evicts a few entries for each one that is put, which very large ones can outrun. */
    void trim() {
        if (ownShare().getOwnedEntryMemoryCost() > maxBytes + maxBytes / 16) {
            Iterator<String> keys = map.localKeySet().iterator();
            while (keys.hasNext() && ownShare().getOwnedEntryMemoryCost() > maxBytes) {
                map.evict(keys.next());
            }
        }
    }

    LocalMapStats ownShare() {
        return map.getLocalMapStats();
    }

    @Override
    public void close() throws IOException {
        synchronized (log) {
            log.close();
        }
    }

    private DiagnosticException unwritable(IOException cause) {
        return new DiagnosticException(folder.toString(), "cannot write: " + cause, "free some space on the hub.");
    }

    /** The writer and the time are the hub's word, whatever the sender put there. */
    private static StoredEntry signed(StoredEntry sent, String writer, long now) {
        CacheEntry entry = sent.entry();
        var signed = new CacheEntry(
                entry.key(),
                entry.facts(),
                entry.code(),
                entry.sourceMap(),
                entry.details(),
                entry.compileMicros(),
                writer,
                now);
        return new StoredEntry(sent.key(), signed, true);
    }
}
