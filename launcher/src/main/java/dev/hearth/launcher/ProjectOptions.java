package dev.hearth.launcher;

import dev.hearth.cache.CacheOptions;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.settings.CacheSettings;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.PackMode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags of every command that works on a project. */
public final class ProjectOptions {
    @Parameters(arity = "0..1", paramLabel = "DIR", description = "The project's folder (default: the current one).")
    Path folder = Path.of("");

    @Option(
            names = {"-c", "--config"},
            paramLabel = "FILE",
            description = "The config file, if not the usual one.")
    @Nullable
    Path configFile;

    @Option(
            names = {"-m", "--mode"},
            paramLabel = "MODE",
            description = "Picks the .env files and is given to the config.")
    @Nullable
    String mode;

    @Option(
            names = "--engine",
            paramLabel = "ENGINE",
            description = "What runs the config and plugins: auto, node or graal.")
    EngineChoice engine = EngineChoice.AUTO;

    @Option(names = "--cache-dir", paramLabel = "DIR", description = "The local cache (default: node_modules/.hearth).")
    @Nullable
    Path cacheDir;

    @Option(names = "--force", description = "Compile everything again, whatever the cache holds.")
    boolean force;

    public Path folder() {
        try {
            if (Files.isDirectory(folder)) {
                return folder.toRealPath();
            }
        } catch (IOException e) {
            throw new DiagnosticException(folder.toString(), "cannot open the folder", "check its permissions.");
        }
        throw new DiagnosticException(
                folder.toString(), "there is no such folder", "give the folder that holds index.html.");
    }

    /** A project with no packages gets no {@code node_modules} for the cache's sake, and a read-only one can't. */
    public Path cacheDir() {
        if (cacheDir != null) {
            return cacheDir.toAbsolutePath().normalize();
        }
        Path project = folder();
        if (Files.isDirectory(project.resolve("node_modules")) && Files.isWritable(project.resolve("node_modules"))) {
            return project.resolve("node_modules/.hearth");
        }
        String chosen = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
        String caches = chosen.isEmpty() ? System.getProperty("user.home") + "/.cache" : chosen;
        return Path.of(
                caches, "hearth", "projects", Digest.of(project.toString()).brief());
    }

    public void keepCacheIn(Path scratch) {
        cacheDir = scratch;
    }

    public boolean namesCacheDir() {
        return cacheDir != null;
    }

    public CacheOptions cacheOptions() {
        return new CacheOptions(cacheDir(), force, folder(), null);
    }

    /** The flag wins over the config. */
    public CacheOptions cacheOptions(CacheSettings config) {
        Path configured = config.folder();
        return cacheDir != null || configured == null
                ? cacheOptions()
                : new CacheOptions(configured, force, folder(), null);
    }

    public Invocation invocation(boolean building, ListenOptions listen, @Nullable PackMode pack) {
        return new Invocation(
                folder(),
                building,
                cacheDir(),
                engine,
                configFile == null ? null : configFile.toAbsolutePath().normalize(),
                mode,
                listen.host,
                listen.port(),
                pack,
                listen.allowedHosts,
                listen.open,
                force);
    }
}
