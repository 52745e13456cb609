package dev.hearth.protocol.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Everything that the command line, the config file and the env files decide, whichever tool the config was for.
 *
 * @param nodeEnv the value of {@code process.env.NODE_ENV}
 * @param sources the files that it was made from, missing ones included; a change to one makes it anew
 */
public record Settings(
        Path root,
        String mode,
        String nodeEnv,
        boolean building,
        PageSettings page,
        ResolveSettings resolve,
        CompileSettings compile,
        PackageSettings packages,
        ServerSettings server,
        WatchSettings watch,
        BuildSettings build,
        CacheSettings cache,
        PluginSettings plugins,
        List<Path> sources) {

    /** For a project with no config file and no env file. */
    public static Settings defaults(Path root) {
        return new Settings(
                root,
                "development",
                "development",
                false,
                new PageSettings("/", root.resolve("public"), "index.html", PackMode.AUTO, Map.of(), Map.of()),
                ResolveSettings.DEFAULTS,
                CompileSettings.DEFAULTS,
                PackageSettings.DEFAULTS,
                ServerSettings.DEFAULTS,
                WatchSettings.DEFAULTS,
                BuildSettings.DEFAULTS,
                CacheSettings.DEFAULTS,
                PluginSettings.NONE,
                List.of());
    }

    public Settings with(ResolveSettings other) {
        return new Settings(
                root, mode, nodeEnv, building, page, other, compile, packages, server, watch, build, cache, plugins,
                sources);
    }

    public Settings with(CompileSettings other) {
        return new Settings(
                root, mode, nodeEnv, building, page, resolve, other, packages, server, watch, build, cache, plugins,
                sources);
    }

    public Settings withSources(List<Path> other) {
        return new Settings(
                root, mode, nodeEnv, building, page, resolve, compile, packages, server, watch, build, cache, plugins,
                other);
    }
}
