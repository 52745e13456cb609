package dev.hearth.protocol.settings;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What the config says about the cache. The command line and the environment win over it. */
public record CacheSettings(@Nullable Path folder, @Nullable String teamUrl) {
    public static final CacheSettings DEFAULTS = new CacheSettings(null, null);

    public boolean isEmpty() {
        return folder == null && teamUrl == null;
    }
}
