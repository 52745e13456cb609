package dev.hearth.cache;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.cache.CacheMessages.Stats;
import dev.hearth.protocol.cache.CacheMessages.Tier;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** Hits and misses by tier, and the time that the hits saved. */
public final class CacheMeters {
    private static final double MICROS_PER_SECOND = 1e6;

    private final Map<Tier, Counter> hits = new EnumMap<>(Tier.class);
    private final Map<Tier, Counter> misses = new EnumMap<>(Tier.class);
    private final Counter saved;
    private final Tier lastTier;

    /** @param lastTier the one whose miss means a compile */
    public CacheMeters(MeterRegistry registry, Tier lastTier, String... tags) {
        this.lastTier = lastTier;
        for (Tier tier : Tier.values()) {
            String name = tier.name().toLowerCase(Locale.ROOT);
            hits.put(tier, registry.counter("hearth.cache.hits", Tags.of(tags).and("tier", name)));
            misses.put(
                    tier, registry.counter("hearth.cache.misses", Tags.of(tags).and("tier", name)));
        }
        saved = registry.counter("hearth.cache.saved.seconds", tags);
    }

    public void count(Tier tier, int hit, int missed, long savedMicros) {
        requireNonNull(hits.get(tier)).increment(hit);
        requireNonNull(misses.get(tier)).increment(missed);
        saved.increment(Math.max(0, savedMicros) / MICROS_PER_SECOND);
    }

    public Stats stats(long teamRequests, String team) {
        Map<Tier, Long> counts = new EnumMap<>(Tier.class);
        hits.forEach((tier, counter) -> counts.put(tier, (long) counter.count()));
        long missed = (long) requireNonNull(misses.get(lastTier)).count();
        return new Stats(counts, missed, (long) (saved.count() * MICROS_PER_SECOND), teamRequests, team);
    }
}
