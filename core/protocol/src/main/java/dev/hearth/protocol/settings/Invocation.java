package dev.hearth.protocol.settings;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the command line asked for. It wins over the config file.
 *
 * @param folder the project's folder, as a real path
 * @param building whether this is a production build
 * @param previewing whether a build's output is being served
 * @param overrides options in the config's own shape, as JSON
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
        boolean force,
        boolean previewing,
        String overrides) {

    /** For a dev server or a build. */
    public Invocation(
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
            boolean force) {
        this(
                folder,
                building,
                cacheDir,
                engine,
                configFile,
                mode,
                host,
                port,
                pack,
                allowedHosts,
                open,
                force,
                false,
                "{}");
    }

    public Invocation forPreview() {
        return new Invocation(
                folder,
                false,
                cacheDir,
                engine,
                configFile,
                mode,
                host,
                port,
                pack,
                allowedHosts,
                open,
                force,
                true,
                overrides);
    }

    public Invocation withOverrides(String json) {
        return new Invocation(
                folder,
                building,
                cacheDir,
                engine,
                configFile,
                mode,
                host,
                port,
                pack,
                allowedHosts,
                open,
                force,
                previewing,
                json);
    }

    /** Whether the mode and {@code NODE_ENV} are production unless something says otherwise. */
    public boolean isForProduction() {
        return building || previewing;
    }
}
