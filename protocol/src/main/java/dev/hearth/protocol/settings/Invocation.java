package dev.hearth.protocol.settings;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the command line asked for. It wins over the config file.
 *
 * @param folder the project's folder, as a real path
 * @param building whether this is a production build
 */
public record Invocation(
        Path folder,
        boolean building,
        Path cacheDir,
        EngineChoice engine,
        @Nullable Path configFile,
        @Nullable String mode,
        @Nullable String host,
        @Nullable Integer port,
        @Nullable PackMode pack,
        List<String> allowedHosts,
        boolean open,
        boolean force) {}
