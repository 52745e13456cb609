package dev.hearth.cache.store;

import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheEntry;

/**
 * An entry as the stores hold it.
 *
 * @param key the digest of the entry's key
 * @param shareable whether it may leave this machine
 */
public record StoredEntry(Digest key, CacheEntry entry, boolean shareable) {
    public static StoredEntry of(CacheEntry entry, boolean shareable) {
        return new StoredEntry(entry.key().digest(), entry, shareable);
    }

    public boolean isFromTeam() {
        return !entry.writer().isEmpty();
    }

    /** Gives the entry as a hub vouches for it: the writer and the time are the hub's word, not the sender's. */
    public StoredEntry signed(String writer, long createdAt) {
        var signed = new CacheEntry(
                entry.key(),
                entry.facts(),
                entry.code(),
                entry.sourceMap(),
                entry.details(),
                entry.compileMicros(),
                writer,
                createdAt);
        return new StoredEntry(key, signed, true);
    }

    /** About what it takes in memory or on disk. */
    public int weight() {
        return 400
                + entry.code().length()
                + entry.sourceMap().length()
                + entry.details().length()
                + 150 * entry.facts().size();
    }
}
