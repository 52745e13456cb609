package dev.hearth.cache;

import dev.hearth.cache.team.HubAddress;
import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What a workspace's cache is made from.
 *
 * @param folder the cache folder, of which this service uses one subfolder
 * @param force whether to pass over every entry that was not made in this run
 * @param project the project's folder; the hub learns only a digest of what names the project there
 */
public record CacheOptions(
        Path folder, boolean force, Path project, @Nullable Team team) {

    public CacheOptions with(@Nullable Team hub) {
        return new CacheOptions(folder, force, project, hub);
    }

    /** The hub that the team shares. */
    public record Team(URI url, @Nullable String token) implements HubAddress {}
}
