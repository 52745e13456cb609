package dev.hearth.cache.hub;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a member keeps the team's entries.
 *
 * @param maxMegabytes of the entries that this member owns; in a cluster it holds about as much again in backups
 * @param expiry how long an entry that nobody reads is kept
 * @param adminToken the first token's secret; if null and the hub has no admin, one is made and printed
 */
public record HubOptions(
        Path dataDir,
        int maxMegabytes,
        Duration expiry,
        @Nullable String adminToken) {}
