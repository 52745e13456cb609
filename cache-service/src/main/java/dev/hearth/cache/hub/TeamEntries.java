package dev.hearth.cache.hub;

import com.hazelcast.map.IMap;
import com.hazelcast.map.LocalMapStats;
import com.hazelcast.query.Predicates;
import dev.hearth.cache.store.SegmentLog;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.cache.wire.Parts;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CatalogMessages.Filter;
import dev.hearth.protocol.cache.HubMessages.Refusal;
import dev.hearth.protocol.cache.StepKey;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/**
 * The team's entries: a map across the members, and under it each member's own log. A member logs what it takes in
 * and what it hands out, and puts its log into the map when it starts. Its methods block, and any thread may call them.
 */
final class TeamEntries implements AutoCloseable {
    /** The log is larger than the map, so that an entry in use is copied forward before its file goes. */
    private static final int LOG_BYTES_PER_MAP_BYTE = 3;

    private static final long RECENT_MILLIS = 600_000;

    private static final Filter WHOLE_PAGES = new Filter("", StepKey.WHOLE_PAGE, "", "");

    private final IMap<String, HubEntry> map;
    private final EntryQueries queries;
    private final Ledger ledger;
    private final SegmentLog log;
    private final Path folder;
    private final long maxBytes;
    private volatile Purges purges;

    TeamEntries(IMap<String, HubEntry> map, Ledger ledger, HubOptions options) {
        this.map = map;
        this.queries = new EntryQueries(map);
        this.ledger = ledger;
        this.purges = new Purges(ledger);
        this.maxBytes = (long) options.maxMegabytes() << 20;
        this.folder = options.dataDir().resolve("entries");
        this.log = new SegmentLog(folder, maxBytes * LOG_BYTES_PER_MAP_BYTE);
    }

    EntryQueries queries() {
        return queries;
    }

    /** Gives what this member's ledger rules out now. */
    Purges purges() {
        Purges known = purges;
        if (known.revision() != ledger.revision()) {
            known = new Purges(ledger);
            purges = known;
        }
        return known;
    }

    void restore() {
        synchronized (log) {
            log.scan((stored, size) -> {
                Digest key = Parts.filedUnder(stored);
                HubEntry entry = HubEntry.of(stored);
                if (!purges().cover(key, entry)) {
                    map.putIfAbsent(key.hex(), entry);
                }
            });
        }
    }

    /** An entry in parts counts as lacking once any of its parts has gone. */
    List<Digest> lacking(List<Digest> keys) {
        List<Digest> lacking = new ArrayList<>(queries.lacking(keys));
        read(queries.inParts(keys)).stream()
                .flatMap(manifest -> Parts.listedBy(manifest.decode()).stream())
                .filter(parts -> !queries.lacking(parts.keys()).isEmpty())
                .forEach(parts -> lacking.add(parts.whole()));
        return lacking;
    }

    /** Gives those that exist, in the order of the keys. A purged one that a merge has brought back is left out. */
    List<HubEntry> read(List<Digest> keys) {
        Map<String, HubEntry> found = map.getAll(keys.stream().map(Digest::hex).collect(Collectors.toSet()));
        List<HubEntry> entries = new ArrayList<>(found.size());
        Purges ruledOut = purges();
        Map<Digest, byte[]> unlogged = new LinkedHashMap<>();
        synchronized (log) {
            for (Digest key : keys) {
                HubEntry entry = found.get(key.hex());
                if (entry != null && !ruledOut.cover(key, entry)) {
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
        entries.forEach(this::requireRoomForParts);
        long now = purges().now();
        Map<Digest, byte[]> encoded = new LinkedHashMap<>();
        List<CompletableFuture<Void>> stored = new ArrayList<>(entries.size());
        for (StoredEntry sent : entries) {
            HubEntry entry = HubEntry.of(sent.signed(writer, now));
            Digest key = Parts.filedUnder(sent);
            encoded.put(key, entry.encoded().array());
            // One by one, because a bulk write returns without waiting for its backups.
            stored.add(map.setAsync(key.hex(), entry).toCompletableFuture());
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
        // An entry may carry the time of a member whose clock is ahead of this one's.
        var purge = new Purge(filter, 0, Math.max(purges().now(), queries.latest(filter)));
        long count = queries.count(filter);
        ledger.put(purge.ledgerKey(), purge.toJson());
        queries.removeAll(List.of(purge));
        // A whole page may hold the code of any entry.
        if (!filter.equals(WHOLE_PAGES) && queries.count(WHOLE_PAGES) > 0) {
            purge(WHOLE_PAGES);
        }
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
            // What has just come goes last, or an entry could lose its first parts while the rest arrive.
            long recently = System.currentTimeMillis() - RECENT_MILLIS;
            evictDownToBound(map.localKeySet(Predicates.lessThan(HubEntry.CREATED_AT, recently)));
            evictDownToBound(map.localKeySet());
        }
    }

    private void evictDownToBound(Set<String> candidates) {
        Iterator<String> keys = candidates.iterator();
        while (keys.hasNext() && ownShare().getOwnedEntryMemoryCost() > maxBytes) {
            map.evict(keys.next());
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

    /** Parts that can't all stay would only push everything else out, and a manifest without them is worth nothing. */
    private void requireRoomForParts(StoredEntry sent) {
        int length = Parts.wholeLength(sent);
        if (length > maxBytes / 4 * 3
                || Parts.listedBy(sent)
                        .filter(parts -> !queries.lacking(parts.keys()).isEmpty())
                        .isPresent()) {
            throw Refusal.TOO_LARGE.because(
                    "there is no room for all " + (length >> 20) + " MB of an entry",
                    "give the hub a larger --max-memory than its " + (maxBytes >> 20) + " MB.");
        }
    }
}
