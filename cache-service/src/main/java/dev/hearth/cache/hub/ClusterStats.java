package dev.hearth.cache.hub;

import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.map.IMap;
import dev.hearth.cache.CacheMeters;
import dev.hearth.protocol.cache.CacheMessages.Stats;
import dev.hearth.protocol.cache.CacheMessages.Tier;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletionStage;

/** Sums the members' counts, so that the answer is the same whichever of them the bus picks. */
final class ClusterStats {
    private final IMap<String, long[]> counts;
    private final String scope;
    private final String ownKey;
    private final CacheMeters meters;

    ClusterStats(HazelcastInstance member, String scope, CacheMeters meters) {
        this.counts = member.getMap(Members.STATS);
        this.scope = scope + "/";
        this.ownKey = this.scope + member.getCluster().getLocalMember().getAddress();
        this.meters = meters;
    }

    /** It does not block, so that a call which is never answered can't stop the upkeep. */
    CompletionStage<Void> share() {
        Stats own = meters.stats(0, "");
        long memory = own.hits().getOrDefault(Tier.MEMORY, 0L);
        long team = own.hits().getOrDefault(Tier.TEAM, 0L);
        return counts.setAsync(ownKey, new long[] {memory, team, own.misses(), own.savedMicros()});
    }

    Stats total() {
        share().toCompletableFuture().join();
        long[] sums = new long[4];
        for (Map.Entry<String, long[]> entry : counts.entrySet()) {
            if (entry.getKey().startsWith(scope)) {
                Arrays.setAll(sums, i -> sums[i] + entry.getValue()[i]);
            }
        }
        return new Stats(Map.of(Tier.MEMORY, sums[0], Tier.TEAM, sums[1]), sums[2], sums[3], 0, "");
    }
}
