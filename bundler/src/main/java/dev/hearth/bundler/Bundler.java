package dev.hearth.bundler;

import dev.hearth.bundler.services.Services;
import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.watch.WatchMessages;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The production build, over the services of a workspace that was started for one. Its methods block, so they are for
 * a thread that is not Vert.x's.
 */
public final class Bundler {
    private final Bus bus;
    private final Esbuild esbuild;
    private final Terminal terminal;
    private final Listener listener;

    /** Hears how a build gets on. */
    public interface Listener {
        /** The total grows as imports are found. */
        void loaded(int modules, int total);

        void began(String phase);

        /** Before anything else is printed, whether or not the build succeeded. */
        void ended();
    }

    public Bundler(Bus bus, Esbuild esbuild, Terminal terminal, Listener listener) {
        this.bus = bus;
        this.esbuild = esbuild;
        this.terminal = terminal;
        this.listener = listener;
    }

    /** Says whether it succeeded, and prints the fault if it did not. */
    public boolean build(ConfigMessages.Loaded config) {
        return attempt(config, new Services(bus, esbuild, terminal, config.settings()), null);
    }

    /** The same, but it saves its result in the local cache, or takes the last one if nothing has changed. */
    public boolean build(ConfigMessages.Loaded config, Path cacheFolder) {
        return attempt(config, new Services(bus, esbuild, terminal, config.settings()), cacheFolder);
    }

    /** Builds, and again after each change to what the last build read, until the thread is interrupted. */
    public void watch(ConfigMessages.Loaded first) throws InterruptedException {
        BlockingQueue<WatchMessages.Changes> batches = new LinkedBlockingQueue<>();
        bus.subscribe(WatchMessages.CHANGES, batches::add).await();
        for (ConfigMessages.Loaded config = first;
                ;
                config = bus.request(ConfigMessages.LOAD, Nothing.NOTHING).await()) {
            long since = System.currentTimeMillis();
            var services = new Services(bus, esbuild, terminal, config.settings());
            attempt(config, services, null);
            services.noteReads(config.settings().sources());
            bus.request(
                            WatchMessages.WATCH,
                            new WatchMessages.Watch(
                                    services.reads(), since, config.settings().watch()))
                    .await();
            terminal.info("Watching for changes.");
            awaitChange(batches, services);
        }
    }

    /** A plugin may watch a folder that holds the output, which must not start the next build. */
    private static void awaitChange(BlockingQueue<WatchMessages.Changes> batches, Services services)
            throws InterruptedException {
        Predicate<WatchMessages.Change> isOfOutput = change -> services.options().outputs().stream()
                .filter(output -> !services.root().startsWith(output.folder()))
                .anyMatch(output -> change.path().startsWith(output.folder()));
        boolean concernsSources = false;
        while (!concernsSources) {
            concernsSources = !batches.take().changes().stream().allMatch(isOfOutput);
        }
        batches.clear();
    }

    private boolean attempt(ConfigMessages.Loaded config, Services services, @Nullable Path cacheFolder) {
        long started = System.nanoTime();
        try {
            Diagnostic fault = config.fault();
            if (fault != null) {
                throw new DiagnosticException(fault);
            }
            new Build(services, listener, cacheFolder).run();
            terminal.info("Built in " + TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - started) + " ms.");
            return true;
        } catch (RuntimeException failure) {
            terminal.fatal(Diagnostic.from("the build", failure));
            return false;
        } finally {
            services.awaitChores();
        }
    }
}
