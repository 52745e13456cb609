package dev.hearth.launcher.cache;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.cache.CacheOptions;
import dev.hearth.gateway.graph.Crawler;
import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.hot.Tabs;
import dev.hearth.gateway.site.Site;
import dev.hearth.launcher.ListenOptions;
import dev.hearth.launcher.Platform;
import dev.hearth.launcher.ProgressBar;
import dev.hearth.launcher.ProjectOptions;
import dev.hearth.launcher.Workspace;
import dev.hearth.protocol.bus.Futures;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.Settings;
import dev.hearth.protocol.transform.TransformMessages;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.json.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;

/** A project's services with no gateway and no browser, and a tap in the place of their cache. */
public final class Headless implements AutoCloseable {
    private static final long PROGRESS_MILLIS = 100;

    private final Workspace workspace = new Workspace(Platform.local());
    private final Platform platform = workspace.platform();
    private final CacheTap tap = new CacheTap(platform.bus());
    private final Invocation invocation;
    private final Terminal terminal;

    /** What a crawl came to. */
    public record Crawled(int modules, List<Diagnostic> faults) {}

    Headless(ProjectOptions project) {
        this(project.invocation(false, new ListenOptions(), null), Output.warnings());
    }

    public Headless(Invocation invocation, Terminal terminal) {
        this.invocation = invocation;
        this.terminal = terminal;
        workspace.deploy(invocation, tap, terminal).await();
    }

    CacheTap tap() {
        return tap;
    }

    Local openCache(String name, CacheOptions options) {
        return Local.deploy(platform, name, options);
    }

    Settings settings() {
        ConfigMessages.Loaded loaded =
                platform.bus().request(ConfigMessages.LOAD, Nothing.NOTHING).await();
        if (loaded.fault() != null) {
            throw new DiagnosticException(loaded.fault());
        }
        return loaded.settings();
    }

    /** Has the front page's packs stored whole, for a teammate whose checkout matches this one. */
    void publishFrontPage(Settings settings) {
        Path front = settings.root().resolve(requireNonNullElse(settings.page().fallback(), "index.html"));
        if (Files.isRegularFile(front)) {
            withSite(
                    settings,
                    site -> site.pages().open(front).compose(site::publish).map(front));
        }
    }

    /** Loads every page's modules, lazy routes and workers too, with the same steps and bundles as a dev server. */
    Crawled crawl(Settings settings, String title) {
        return crawl(settings, title, true);
    }

    /** The same for a project that may have no page, as a library has none. */
    public Crawled crawlAnyPages(String title) {
        return crawl(settings(), title, false);
    }

    private Crawled crawl(Settings settings, String title, boolean needsPage) {
        var bar = new ProgressBar(title);
        try {
            return withSite(settings, site -> {
                long timer = platform.vertx().setPeriodic(PROGRESS_MILLIS, tick -> {
                    Collection<ModuleNode> nodes = site.graph().nodes();
                    bar.draw(nodes.stream().filter(ModuleNode::isLoaded).count(), nodes.size());
                });
                return crawl(site, needsPage).andThen(done -> platform.vertx().cancelTimer(timer));
            });
        } finally {
            bar.erase();
        }
    }

    /** The plugins' grades, by what they have done so far. Their engine is started if it has not been needed yet. */
    List<PluginMessages.Grade> grades(Settings settings) {
        if (settings.plugins().has(PluginSettings.Feature.SERVER)) {
            withSite(
                    settings,
                    site -> site.services().callPlugins(ScriptMessages.Entry.WAKE, "config", new JsonObject()));
        }
        return platform.bus()
                .request(PluginMessages.TIMINGS, Nothing.NOTHING)
                .await()
                .grades();
    }

    /** Runs the steps of one module. */
    CompiledModule compile(Settings settings, ModuleId id) {
        return withSite(settings, site -> site.services().compile(List.of(id))).get(0);
    }

    @Override
    public void close() {
        workspace.close();
    }

    private static Future<Crawled> crawl(Site site, boolean needsPage) {
        List<Path> pages = site.scan().pages();
        if (needsPage && pages.isEmpty()) {
            throw new DiagnosticException(
                    site.settings().root().toString(),
                    "there is no page to start from",
                    "give the folder that holds index.html.");
        }
        return Futures.mapAll(pages, site.pages()::open)
                .map(opened ->
                        site.graph().nodes().stream().filter(ModuleNode::isRoot).toList())
                .compose(roots -> site.crawler().crawl(roots, Crawler.Reach.ALL))
                .map(modules -> {
                    List<Diagnostic> faults = new ArrayList<>(site.pages().faults());
                    site.packages().fault().ifPresent(faults::add);
                    site.graph().broken().forEach(node -> faults.add(requireNonNull(node.fault())));
                    return new Crawled(modules.size(), faults);
                });
    }

    /** A site belongs to one worker context. Its faults are the caller's to print. */
    private <T> T withSite(Settings settings, Function<Site, Future<T>> work) {
        var result = new AtomicReference<T>();
        platform.deployWorker(new VerticleBase() {
                    @Override
                    public Future<?> start() {
                        var tabs = new Tabs(new Terminal(unsaid -> {}, false));
                        var site = new Site(context, platform.bus(), settings, invocation.cacheDir(), tabs, terminal);
                        return work.apply(site).andThen(done -> result.set(done.result()));
                    }
                })
                .await();
        // Steps store their output without waiting. A round trip through their service comes after the last of that.
        platform.bus().request(TransformMessages.STATS, Nothing.NOTHING).await();
        platform.bus()
                .request(CacheMessages.PUT, new CacheMessages.Put(List.of()))
                .await();
        return requireNonNull(result.get());
    }
}
