package dev.hearth.gateway.site;

import static java.util.Objects.requireNonNull;

import dev.hearth.gateway.graph.Crawler;
import dev.hearth.gateway.graph.DependencyScanner;
import dev.hearth.gateway.graph.ModuleGraph;
import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.graph.Packages;
import dev.hearth.gateway.graph.Services;
import dev.hearth.gateway.graph.Watches;
import dev.hearth.gateway.guard.FileGate;
import dev.hearth.gateway.hot.HmrSite;
import dev.hearth.gateway.hot.Tabs;
import dev.hearth.gateway.link.ClientFiles;
import dev.hearth.gateway.link.Linker;
import dev.hearth.gateway.link.ModuleUrls;
import dev.hearth.gateway.pack.Packs;
import dev.hearth.gateway.page.Page;
import dev.hearth.gateway.page.PageSite;
import dev.hearth.gateway.page.Pages;
import dev.hearth.gateway.page.ProjectScan;
import dev.hearth.gateway.resume.ResumableSite;
import dev.hearth.gateway.resume.Resumption;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.settings.PackMode;
import dev.hearth.protocol.settings.Settings;
import dev.hearth.protocol.sourcemap.SourceMap;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A project under one set of settings: its graph, and all that is derived from that. New settings make a new site, so
 * nothing in here is ever invalidated for them. Only the gateway's context may touch it.
 */
public final class Site implements ResumableSite, PageSite, HmrSite {
    /** From this many requests on, a browser loads packs faster than modules. */
    private static final int PACK_FROM_MODULES = 60;

    private final Settings settings;
    private final Tabs tabs;
    private final Services services;
    private final FileGate gate;
    private final Watches watches;
    private final ModuleGraph graph;
    private final Packages packages;
    private final Crawler crawler;
    private final Linker linker;
    private final Packs packs;
    private final ProjectScan scan;
    private final Locator locator;
    private final Resumption resumption;
    private final Set<Path> servedFiles = new HashSet<>();
    private @Nullable Pages pages;
    private @Nullable Diagnostic configFault;
    private boolean isReplaced;
    private boolean isLarge;

    public Site(Context context, Bus bus, Settings settings, Path cacheDir, Tabs tabs, Terminal terminal) {
        this.settings = settings;
        this.tabs = tabs;
        this.services = new Services(bus, settings);
        this.gate = new FileGate(settings, cacheDir);
        this.watches = new Watches(context.owner(), bus, settings.watch());
        this.graph = new ModuleGraph(context, services, gate, watches, terminal);
        this.scan = ProjectScan.of(settings);
        var scanner = new DependencyScanner(graph, services, this::otherEntries);
        this.packages = new Packages(graph, services, scanner, watches, () -> reloadTabs("the packages changed"));
        this.crawler = new Crawler(graph, packages);
        var urls = new ModuleUrls(settings);
        this.linker = new Linker(urls, new ClientFiles(settings, urls), packages);
        this.packs = new Packs(linker, packages);
        this.locator = new Locator(settings, urls, gate, graph);
        this.resumption = new Resumption(this, context.owner(), cacheDir);
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Services services() {
        return services;
    }

    @Override
    public FileGate gate() {
        return gate;
    }

    @Override
    public Watches watches() {
        return watches;
    }

    @Override
    public ModuleGraph graph() {
        return graph;
    }

    @Override
    public Packages packages() {
        return packages;
    }

    @Override
    public Crawler crawler() {
        return crawler;
    }

    @Override
    public Linker linker() {
        return linker;
    }

    @Override
    public ModuleUrls urls() {
        return linker.urls();
    }

    @Override
    public Packs packs() {
        return packs;
    }

    public Locator locator() {
        return locator;
    }

    @Override
    public Optional<ModuleId> moduleAt(String url) {
        return locator.moduleAt(url);
    }

    @Override
    public Resumption resumption() {
        return resumption;
    }

    public ProjectScan scan() {
        return scan;
    }

    @Override
    public Pages pages() {
        if (pages == null) {
            pages = new Pages(this);
        }
        return pages;
    }

    /** The files that have been sent as they are, of which a change can only be shown by fetching them again. */
    @Override
    public Set<Path> servedFiles() {
        return servedFiles;
    }

    @Override
    public boolean isPacked() {
        PackMode mode = settings.page().pack();
        if (mode == PackMode.AUTO && !isLarge) {
            // The count of files is a guess for the first page. What pages really load includes the packages' chunks.
            isLarge = resumption.wasLarge()
                    || scan.sourceFiles() >= PACK_FROM_MODULES
                    || graph.nodes().stream().filter(ModuleNode::isLoaded).count() >= PACK_FROM_MODULES;
        }
        return mode == PackMode.ALWAYS || isLarge;
    }

    /** What runs before a page's own modules: React looks for its refresh runtime as it loads. */
    @Override
    public List<ModuleId> preamble() {
        boolean refreshes = settings.compile().frameworks().containsKey("react")
                && settings.server().hotUpdates()
                && !settings.nodeEnv().equals("production");
        return refreshes ? List.of(new ModuleId(BuiltIns.REACT_REFRESH, "")) : List.of();
    }

    /** Gives the team a page's packs, as a dev server would deliver them. */
    public Future<?> publish(Page page) {
        List<ModuleNode> entries = Stream.concat(preamble().stream(), page.scripts().stream())
                .map(graph::root)
                .toList();
        return isPacked() ? resumption.publishPage(entries) : Future.succeededFuture();
    }

    /** Loads all that must be there for these modules to run, and shows the faults in it. */
    @Override
    public Future<Set<ModuleNode>> crawl(Collection<ModuleNode> starts) {
        return crawler.crawl(starts, Crawler.Reach.STATIC).onSuccess(modules -> reportFaults());
    }

    /** For each module, the map from its compiled code to what was typed, which is named by its URL. */
    @Override
    public Future<Map<ModuleNode, SourceMap>> sourceMaps(List<ModuleNode> nodes) {
        List<ModuleNode> own = nodes.stream().filter(node -> !node.isBundle()).toList();
        List<ModuleNode> bundled = nodes.stream().filter(ModuleNode::isBundle).toList();
        return linker.bundleMaps(bundled, settings.root())
                .compose(maps -> services.sourceMaps(
                                own.stream().map(ModuleNode::id).toList())
                        .map(texts -> {
                            for (int i = 0; i < own.size(); i++) {
                                maps.put(
                                        own.get(i),
                                        withUrls(
                                                SourceMap.parse(texts.get(i)),
                                                own.get(i).id()));
                            }
                            return maps;
                        }));
    }

    /** A module that came with a map of its own has other sources than itself. */
    private SourceMap withUrls(SourceMap map, ModuleId id) {
        if (!map.sources().isEmpty() && !map.sources().get(0).equals(id.relativeTo(settings.root()))) {
            return linker.withUrls(map, settings.root());
        }
        return map.withSource(
                urls().ofAsset(id),
                map.contents().isEmpty() ? "" : map.contents().get(0));
    }

    /** What is under way here may still end, but the tabs hear only from the site that has taken over. */
    void markReplaced() {
        isReplaced = true;
        graph.replay().stop();
        services.savedRequests().wake();
    }

    @Override
    public boolean isReplaced() {
        return isReplaced;
    }

    @Override
    public void reloadTabs(String reason) {
        if (!isReplaced) {
            tabs.reload(reason);
        }
    }

    public void setConfigFault(@Nullable Diagnostic fault) {
        configFault = fault;
        reportFaults();
    }

    @Override
    public void reportFaults() {
        if (isReplaced) {
            return;
        }
        List<Diagnostic> faults =
                new ArrayList<>(Optional.ofNullable(configFault).stream().toList());
        faults.addAll(pages().faults());
        packages.fault().ifPresent(faults::add);
        graph.broken().forEach(node -> faults.add(requireNonNull(node.fault())));
        tabs.showFaults(faults, faults.isEmpty() ? Map.of() : pages().faultScopes());
    }

    /** Other pages' scripts, and what {@code optimizeDeps} names. */
    private Future<List<ModuleId>> otherEntries() {
        ModuleId importer = ModuleId.of(settings.root().resolve("index.html"));
        List<ResolveMessages.Question> questions = Stream.concat(
                        settings.packages().include().stream(),
                        settings.packages().entries().stream().map(entry -> "./" + entry))
                .map(specifier -> new ResolveMessages.Question(specifier, importer, ResolveMessages.Kind.IMPORT))
                .toList();
        return pages().scriptsOf(scan.pages())
                .compose(scripts -> services.resolve(questions).map(answers -> {
                    List<ModuleId> entries = new ArrayList<>(scripts);
                    for (ResolveMessages.Answer answer : answers) {
                        if (answer.resolution() instanceof Resolution.Found found) {
                            entries.add(found.id());
                        }
                    }
                    return entries;
                }));
    }
}
