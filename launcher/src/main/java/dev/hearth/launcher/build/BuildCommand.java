package dev.hearth.launcher.build;

import static java.util.Objects.requireNonNull;

import dev.hearth.bundler.Bundler;
import dev.hearth.cache.CacheOptions;
import dev.hearth.launcher.ListenOptions;
import dev.hearth.launcher.Platform;
import dev.hearth.launcher.ProjectOptions;
import dev.hearth.launcher.Workspace;
import dev.hearth.plugin.config.ConfigLoader;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.Invocation;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "build", description = "Build a project for production.", sortOptions = false)
public final class BuildCommand implements Callable<Integer> {
    @Mixin
    ProjectOptions project = new ProjectOptions();

    @Option(
            names = {"--out-dir", "--outDir"},
            paramLabel = "DIR",
            description = "The output's folder, from the project's root (default: dist).")
    @Nullable
    String outDir;

    @Option(
            names = {"--empty-out-dir", "--emptyOutDir"},
            description = "Remove that folder's old files, even if it lies outside the project.")
    @Nullable
    Boolean emptyOutDir;

    @Option(names = "--base", paramLabel = "PATH", description = "Where it will be served: a path, a full URL, or ./")
    @Nullable
    String base;

    @Option(
            names = "--target",
            paramLabel = "TARGET",
            description = "The oldest syntax to run on, as in es2020,safari15.")
    @Nullable
    String target;

    @Option(
            names = "--sourcemap",
            arity = "0..1",
            fallbackValue = "true",
            paramLabel = "KIND",
            description = "Make source maps: true, inline or hidden.")
    @Nullable
    String sourceMaps;

    @Option(
            names = "--minify",
            arity = "0..1",
            fallbackValue = "true",
            paramLabel = "BOOLEAN",
            description = "With false, the output stays readable.")
    @Nullable
    String minify;

    @Option(
            names = "--manifest",
            arity = "0..1",
            fallbackValue = "true",
            paramLabel = "FILE",
            description = "List each entry's files, for a back end.")
    @Nullable
    String manifest;

    @Option(
            names = {"-w", "--watch"},
            description = "Build again after each change.")
    boolean watch;

    private final Supplier<Platform> platform;
    private final Terminal terminal;

    /** The platform is asked for once the command line has been read. */
    public BuildCommand(Supplier<Platform> platform, Terminal terminal) {
        this.platform = platform;
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Invocation invocation = project.invocation(true, new ListenOptions(), null)
                .withOverrides(overrides().encode());
        ConfigLoader.startEngineEarly(invocation);
        try (var workspace = new Workspace(platform.get())) {
            ConfigMessages.Loaded config = start(workspace, invocation);
            var bundler = new Bundler(
                    workspace.platform().bus(),
                    workspace.esbuild(),
                    terminal,
                    new BuildProgress("Compiling", terminal));
            if (!watch && !requireNonNull(config.settings().build().checked()).watch()) {
                Path cacheFolder =
                        project.cacheOptions(config.settings().cache()).folder();
                return bundler.build(config, cacheFolder) ? 0 : 1;
            }
            Runtime.getRuntime().addShutdownHook(new Thread(workspace::close, "stop"));
            bundler.watch(config);
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
        return 0;
    }

    /** With no team, whatever the config says: a build takes nothing from a hub. */
    private ConfigMessages.Loaded start(Workspace workspace, Invocation invocation) {
        workspace.deploy(invocation, project.cacheOptions(), terminal).await();
        ConfigMessages.Loaded config = workspace
                .platform()
                .bus()
                .request(ConfigMessages.LOAD, Nothing.NOTHING)
                .await();
        CacheOptions configured = project.cacheOptions(config.settings().cache());
        if (!configured.equals(project.cacheOptions())) {
            workspace.replaceCache(configured, terminal).await();
        }
        return config;
    }

    private JsonObject overrides() {
        var build = new JsonObject()
                .put("outDir", outDir)
                .put("emptyOutDir", emptyOutDir)
                .put("target", target)
                .put("sourcemap", flagOrText(sourceMaps))
                .put("minify", flagOrText(minify))
                .put("manifest", flagOrText(manifest));
        build.getMap().values().removeIf(Objects::isNull);
        var config = JsonObject.of("build", build);
        return base == null ? config : config.put("base", base);
    }

    private static @Nullable Object flagOrText(@Nullable String value) {
        return "true".equals(value) || "false".equals(value) ? (Object) Boolean.valueOf(value) : value;
    }
}
