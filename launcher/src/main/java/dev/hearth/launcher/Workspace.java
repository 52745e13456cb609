package dev.hearth.launcher;

import dev.hearth.cache.CacheOptions;
import dev.hearth.cache.CacheVerticle;
import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.plugin.PluginVerticle;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.WatchSettings;
import dev.hearth.protocol.watch.WatchMessages;
import dev.hearth.resolver.ResolverVerticle;
import dev.hearth.transform.TransformVerticle;
import dev.hearth.watcher.WatcherVerticle;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** The services behind one project, in this JVM: all but the gateway. */
public final class Workspace implements AutoCloseable {
    private static final long STOP_DEADLINE_SECONDS = 8;

    private static final long LAST_WORK_SECONDS = 4;

    private final Platform platform;
    private final Esbuild esbuild;
    private volatile String cacheDeployment = "";
    private volatile Supplier<Future<?>> lastWork = Future::succeededFuture;

    public Workspace(Platform platform) {
        this.platform = platform;
        this.esbuild = new Esbuild(platform.vertx());
    }

    public Platform platform() {
        return platform;
    }

    public Esbuild esbuild() {
        return esbuild;
    }

    public Future<?> deploy(Invocation invocation, CacheOptions cache, Terminal terminal) {
        CacheFolder.prepare(cache.folder());
        return deploy(invocation, new CacheVerticle(platform.bus(), cache, platform.registry(), terminal), terminal);
    }

    /** With something else in the place of cache-service. */
    public Future<?> deploy(Invocation invocation, VerticleBase cache, Terminal terminal) {
        Bus bus = platform.bus();
        platform.vertx().exceptionHandler(failure -> terminal.error(Diagnostic.from("hearth", failure)));
        return Future.all(
                platform.vertx().deployVerticle(cache).onSuccess(id -> cacheDeployment = id),
                platform.deployWorker(new PluginVerticle(bus, invocation, esbuild, terminal)),
                platform.deployWorker(new ResolverVerticle(bus)),
                platform.deployWorker(new TransformVerticle(bus, invocation, esbuild, platform.registry(), terminal)),
                platform.vertx()
                        .deployVerticle(new WatcherVerticle(bus, terminal))
                        .compose(deployed -> listenEarly(invocation.folder())));
    }

    /** Only what reads the config and runs its plugins, for a command that compiles nothing. */
    public Future<?> deployConfig(Invocation invocation, Terminal terminal) {
        platform.vertx().exceptionHandler(failure -> terminal.error(Diagnostic.from("hearth", failure)));
        return platform.deployWorker(new PluginVerticle(platform.bus(), invocation, esbuild, terminal));
    }

    /**
     * Watching any name in the project has its folder, and those above, heard from now on. Otherwise, when the cache
     * folder is made there, every path found missing beside it might have been lost, and all modules would load twice.
     */
    private Future<?> listenEarly(Path folder) {
        var anyName = new Reads(List.of(folder.resolve(".hearth-watch")), List.of());
        return platform.bus()
                .request(WatchMessages.WATCH, new WatchMessages.Watch(anyName, Long.MAX_VALUE, WatchSettings.DEFAULTS));
    }

    /** Before the first module is compiled, for a config that names another folder or a hub. */
    public Future<?> replaceCache(CacheOptions cache, Terminal terminal) {
        CacheFolder.prepare(cache.folder());
        MeterRegistry registry = platform.registry();
        return platform.vertx().undeploy(cacheDeployment).compose(stopped -> {
            registry.getMeters().stream()
                    .filter(meter -> meter.getId().getName().startsWith("hearth.cache"))
                    .forEach(registry::remove);
            return platform.vertx().deployVerticle(new CacheVerticle(platform.bus(), cache, registry, terminal));
        });
    }

    /** For work that needs every service still running. It is given up after a moment. */
    public void beforeClosing(Supplier<Future<?>> work) {
        lastWork = work;
    }

    /** Lets the cache send what is queued, within a deadline, and ends every child process. */
    @Override
    public void close() {
        try {
            Supplier<Future<?>> work = lastWork;
            lastWork = Future::succeededFuture;
            work.get()
                    .timeout(LAST_WORK_SECONDS, TimeUnit.SECONDS)
                    .otherwiseEmpty()
                    .await();
            platform.vertx().close().await(STOP_DEADLINE_SECONDS, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            System.err.println("hearth: stopped before all cache entries were written; they will be compiled again.");
        } finally {
            esbuild.close();
        }
    }
}
