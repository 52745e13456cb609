package dev.hearth.protocol.cache;

import dev.hearth.protocol.bus.Address;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bytes.Digest;
import java.util.List;
import java.util.Map;

/** What cache-service answers. A store that fails is a miss, never a failed request. */
public final class CacheMessages {
    public static final Address<Get, Hits> GET = new Address<>("cache.get", Get.class, Hits.class);

    /** Answered once a GET would find the entries; the disk and the team are written behind. */
    public static final Address<Put, Nothing> PUT = new Address<>("cache.put", Put.class, Nothing.class);

    public static final Address<Nothing, Stats> STATS = new Address<>("cache.stats", Nothing.class, Stats.class);

    /** Sends the team all that it lacks of this session's entries, and fails if that can't be done. */
    public static final Address<Nothing, Sent> SEND = new Address<>("cache.send", Nothing.class, Sent.class);

    public static final Address<Nothing, Access> ACCESS = new Address<>("cache.access", Nothing.class, Access.class);

    /** A file in a local cache's folder that changes with every purge, for what was made from entries and is kept. */
    public static final String PURGE_MARK = "purged";

    private CacheMessages() {}

    /** Where an entry was found. */
    public enum Tier {
        MEMORY,
        DISK,
        TEAM
    }

    /**
     * Asks for some entries.
     *
     * @param ownOnly if true, nothing that came from the team is given, in any tier, and the hub is not asked
     * @param worthMillis what making them would probably cost, which says how long the hub is worth waiting for
     */
    public record Get(List<Digest> keys, boolean ownOnly, long worthMillis) {
        /** The worth of entries that can be done without: the hub is not asked for them, and no miss is counted. */
        public static final long IF_SENT_AHEAD = -1;

        public Get(List<Digest> keys, boolean ownOnly) {
            this(keys, ownOnly, 0);
        }
    }

    public record Hit(CacheEntry entry, Tier tier) {}

    public record Hits(Map<Digest, Hit> hits) {}

    /** An entry that is not shareable may hold a secret, and stays on this machine. */
    public record Write(CacheEntry entry, boolean shareable) {}

    public record Put(List<Write> writes) {}

    /** Writing is ruled out if there is no hub, or if the hub has said that the token may only read. */
    public record Access(boolean mayWriteToTeam) {}

    /** Since the service started. */
    public record Sent(long entries) {}

    /**
     * Counted since the service started.
     *
     * @param savedMicros what the entries that were hit had cost to make
     * @param team a few words on the hub as this service sees it; empty if there is none
     */
    public record Stats(Map<Tier, Long> hits, long misses, long savedMicros, long teamRequests, String team) {}
}
