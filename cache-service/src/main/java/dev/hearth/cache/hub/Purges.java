package dev.hearth.cache.hub;

import static java.util.stream.Collectors.groupingBy;

import dev.hearth.protocol.bytes.Digest;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** All that one revision of the ledger rules out: its purges, and what tokens wrote after they were revoked. */
final class Purges {
    private final long revision;
    private final List<Purge> all;

    /** A purge that names no single entry is filed under the empty key. */
    private final Map<String, List<Purge>> byKey;

    private final long latestMillis;

    Purges(Ledger ledger) {
        revision = ledger.revision();
        List<Purge> asked = ledger.startingWith(Purge.PREFIX).values().stream()
                .map(Purge::from)
                .toList();
        all = Stream.concat(asked.stream(), TokenRegistry.lapses(ledger).stream())
                .toList();
        byKey = all.stream().collect(groupingBy(purge -> purge.filter().key()));
        latestMillis = asked.stream().mapToLong(Purge::until).max().orElse(0);
    }

    long revision() {
        return revision;
    }

    List<Purge> all() {
        return all;
    }

    /** The time to give a new entry: after every known purge, even one from a member whose clock is ahead. */
    long now() {
        return Math.max(System.currentTimeMillis(), latestMillis + 1);
    }

    boolean cover(Digest key, HubEntry entry) {
        return anyCovers(byKey.getOrDefault(key.hex(), List.of()), key, entry)
                || anyCovers(byKey.getOrDefault("", List.of()), key, entry);
    }

    private static boolean anyCovers(List<Purge> purges, Digest key, HubEntry entry) {
        for (Purge purge : purges) {
            if (purge.covers(key, entry)) {
                return true;
            }
        }
        return false;
    }
}
