package dev.hearth.gateway.resume;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.pack.Delivery;
import dev.hearth.gateway.pack.PackRoutes;
import dev.hearth.gateway.pack.SavedPacks;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.watch.WatchMessages;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;

/**
 * Takes up what the last server saved: its graph through {@link GraphKeeper}, and a packed page without even that.
 *
 * <p>A server that stops saves the page's packs with the watcher's stamps of all that they were made from. If the next
 * one finds every stamp the same, it serves those packs at once, and loads the graph once the page has run, for the
 * sake of edits. That must come to the same packs; if it does not, as after an edit in between, the page is reloaded.
 * Until then, a request that needs the graph {@linkplain #catchUp waits for it}. A first start may be given a page by
 * {@link TeamPages}, and treats it in the same way.
 */
public final class Resumption implements SavedPacks {
    /** How long the graph waits for a browser to come. */
    private static final long BROWSER_WAIT_MS = 1000;
    /** And then for the page to say that it has run, as the two would only slow each other. */
    private static final long PAGE_WAIT_MS = 6000;
    /** Long enough for the other packs to be sent. */
    private static final long LAZY_WAIT_MS = 60;

    private final ResumableSite site;
    private final Vertx vertx;
    private final GraphKeeper keeper;
    private final TeamPages teamPages;
    private final Path folder;
    private final Promise<Void> mayLoad = Promise.promise();
    private Future<Optional<ReadyPage>> ready = Future.succeededFuture(Optional.empty());
    private Future<?> caughtUp = Future.succeededFuture();
    private boolean isAhead;
    private boolean wasServed;
    private long timer = -1;

    public Resumption(ResumableSite site, Vertx vertx, Path cacheDir) {
        this.site = site;
        this.vertx = vertx;
        this.keeper = new GraphKeeper(site, cacheDir);
        this.teamPages = new TeamPages(site, vertx);
        this.folder = cacheDir.resolve("page");
    }

    /** Only a server's first site may take up what was saved. */
    public void begin(boolean isFirstSite) {
        keeper.begin(isFirstSite);
        Optional<ReadyPage> own = keeper.wholeSave()
                .filter(id -> site.isPacked())
                .flatMap(id -> SavedPage.read(folder)
                        .filter(found -> found.conditions().equals(conditionsOf(id))))
                .map(page -> new StoredPage(page, folder, site.services().bus()));
        boolean asksTeam = isFirstSite && keeper.isOn() && !keeper.hasResumed() && site.isPacked();
        ready = asksTeam ? teamPages.fetch() : Future.succeededFuture(own);
        ready.onSuccess(found -> found.ifPresentOrElse(this::goAhead, mayLoad::tryComplete));
    }

    private void goAhead(ReadyPage page) {
        isAhead = true;
        caughtUp = mayLoad.future().compose(now -> confirm(page)).andThen(done -> isAhead = false);
        page.holds().onSuccess(holds -> {
            loadIn(holds ? BROWSER_WAIT_MS : 1);
            // The hooks will nearly always see what has changed, and their engine is the slowest thing to start.
            if (!holds && !site.settings().plugins().hooks().isEmpty()) {
                site.services().callPlugins(ScriptMessages.Entry.WAKE, "config", new JsonObject());
            }
        });
    }

    /** Gives the team the page that was last opened, if it has none. */
    public Future<?> offerPage() {
        return teamPages.offer().otherwiseEmpty();
    }

    /** Gives the team the page that has these scripts, in place of any that it has. */
    public Future<?> publishPage(List<ModuleNode> entries) {
        return teamPages.publish(entries);
    }

    /** Completes when the graph should start to load a page's modules. */
    public Future<Void> mayLoad() {
        return mayLoad.future();
    }

    /** Whether a page may be running code that the graph does not have yet. */
    public boolean isAheadOfGraph() {
        return isAhead;
    }

    /** Loads the graph now, and completes when it has caught up. */
    @Override
    public Future<?> catchUp() {
        mayLoad.tryComplete();
        return caughtUp.otherwiseEmpty();
    }

    /** The script that loads the saved packs, if they are these entries' and nothing has changed since. */
    @Override
    public Future<Optional<String>> importsFor(List<String> entries) {
        return ready.compose(page -> page.isEmpty() || mayLoad.future().isComplete()
                ? Future.succeededFuture(Optional.empty())
                : importsOf(page.get(), entries));
    }

    private Future<Optional<String>> importsOf(ReadyPage page, List<String> entries) {
        return page.holds().map(holds -> {
            if (!holds || mayLoad.future().isComplete() || !page.entries().equals(entries)) {
                mayLoad.tryComplete();
                return Optional.empty();
            }
            if (!wasServed) {
                loadIn(PAGE_WAIT_MS);
            }
            wasServed = true;
            return Optional.of(page.imports());
        });
    }

    /** Those of a page's packs that are known without compiling anything, and hold no outdated code. */
    public Future<List<String>> knownPacks(List<ModuleId> entries) {
        List<String> urls = entries.stream().map(site.urls()::of).toList();
        Optional<ReadyPage> saved =
                ready.succeeded() && !mayLoad.future().isComplete() ? ready.result() : Optional.empty();
        return saved.filter(page -> page.entries().equals(urls))
                .map(page -> page.holds().map(holds -> holds ? page.packNames() : List.<String>of()))
                .orElseGet(() -> Future.succeededFuture(site.packs().stillCurrentFor(entries)));
    }

    /** A name stands for one text for ever, so a saved pack is never wrong. One that is damaged is made again. */
    @Override
    public Future<Optional<Buffer>> pack(String name) {
        ReadyPage page = ready.succeeded() ? ready.result().orElse(null) : null;
        if (page == null || !page.packNames().contains(name)) {
            return Future.succeededFuture(Optional.empty());
        }
        Optional<Buffer> stored = page.pack(name);
        if (stored.isPresent() && page.importsLazily(name)) {
            // A lazy route is likely to be asked for at once, and needs the graph.
            loadIn(LAZY_WAIT_MS);
        }
        return stored.isPresent()
                ? Future.succeededFuture(stored)
                : catchUp().compose(loaded -> deliverAnew(page)).map(made -> new PackRoutes(site).bodyOf(name));
    }

    /** Whether the pages of the run that was saved loaded enough modules for packs. */
    public boolean wasLarge() {
        return keeper.wasLarge();
    }

    /** Keeps a module out of every later start. */
    public void distrust(ModuleId id) {
        keeper.distrust(id);
    }

    /** {@code isSettled} says whether every change that the watcher has reported is in the graph. */
    public Future<?> save(BooleanSupplier isSettled) {
        if (!keeper.isOn() || isAhead || site.graph().nodes().stream().noneMatch(ModuleNode::isLoaded)) {
            return Future.succeededFuture();
        }
        List<ModuleNode> entries = site.packs().lastEntries();
        Future<Optional<Delivery>> delivered = entries.isEmpty()
                ? Future.succeededFuture(Optional.empty())
                : new PackRoutes(site).deliveryFor(entries).map(Optional::of);
        return delivered.compose(delivery -> site.graph().idle().compose(idle -> {
            OptionalLong state = site.graph().state();
            Future<GraphKeeper.Checkpoint> checkpoint = keeper.checkpoint();
            return checkpoint
                    .compose(done -> site.services().bus().request(WatchMessages.SNAPSHOT, Nothing.NOTHING))
                    .map(snapshot -> {
                        boolean isSame =
                                state.isPresent() && state.equals(site.graph().state()) && isSettled.getAsBoolean();
                        if (!isSame || checkpoint.result().inventory().isEmpty()) {
                            throw new IllegalStateException("the graph was changing");
                        }
                        write(
                                checkpoint.result(),
                                snapshot.stamps(),
                                entries,
                                delivery.filter(same ->
                                        site.packs().recall(entries, state).isPresent()));
                        return snapshot;
                    });
        }));
    }

    private void write(
            GraphKeeper.Checkpoint checkpoint, Bytes snapshot, List<ModuleNode> entries, Optional<Delivery> delivery) {
        try {
            Optional<String> saveId = keeper.write(checkpoint);
            boolean isRepeatable = site.graph().nodes().stream()
                    .allMatch(node -> !node.isLoaded()
                            || (node.fault() == null && (node.isBundle() || keeper.maySave(node.id()))));
            if (saveId.isPresent() && delivery.isPresent() && isRepeatable && !snapshot.isEmpty()) {
                writePage(saveId.get(), snapshot, entries, delivery.get());
            }
        } catch (IOException e) {
            // It only costs the next start time, and the cache has said already if its folder cannot be written.
        }
    }

    private void writePage(String saveId, Bytes snapshot, List<ModuleNode> entries, Delivery delivery)
            throws IOException {
        Map<String, Long> packs = new LinkedHashMap<>();
        for (String name : delivery.packs()) {
            packs.put(
                    name,
                    SavedPage.writePack(
                            folder,
                            name,
                            new PackRoutes(site).bodyOf(name).orElseThrow().getBytes()));
        }
        List<String> urls =
                entries.stream().map(entry -> site.urls().of(entry.id())).toList();
        List<String> lazyPacks =
                delivery.packs().stream().filter(site.packs()::importsLazily).toList();
        new SavedPage(conditionsOf(saveId), snapshot, urls, delivery.imports(), packs, lazyPacks).write(folder);
    }

    private Digest conditionsOf(String saveId) {
        return Conditions.ofPage(saveId, site.settings(), site.linker().client().url(""));
    }

    private void loadIn(long millis) {
        vertx.cancelTimer(timer);
        timer = vertx.setTimer(millis, fired -> {
            if (!site.isReplaced()) {
                mayLoad.tryComplete();
            }
        });
    }

    private Future<?> confirm(ReadyPage page) {
        if (!wasServed) {
            return Future.succeededFuture();
        }
        return deliverAnew(page).andThen(loaded -> {
            if (loaded.failed() || !loaded.result().imports().equals(page.imports())) {
                site.reloadTabs("the project changed while Hearth was starting");
            }
        });
    }

    private Future<Delivery> deliverAnew(ReadyPage page) {
        List<ModuleNode> entries = page.entries().stream()
                .flatMap(url -> site.moduleAt(url).stream())
                .map(site.graph()::requested)
                .toList();
        return new PackRoutes(site).deliveryFor(entries);
    }
}
