package dev.hearth.gateway.resume;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.pack.Delivery;
import dev.hearth.gateway.pack.PackRoutes;
import dev.hearth.gateway.pack.SavedPacks;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.watch.WatchMessages;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes up what the last server saved: its graph through {@link GraphKeeper}, and a packed page without even that.
 *
 * <p>A server that stops saves the page's packs with the watcher's stamps of all that they were made from. If the next
 * one finds every stamp the same, it serves those packs at once, and loads the graph once the page has run, for the
 * sake of edits. That must come to the same packs; if it does not, as after an edit in between, the page is reloaded.
 * Until then, a request that needs the graph {@linkplain #catchUp waits for it}.
 */
public final class Resumption implements SavedPacks {
    /** How long the graph waits for a browser to come. */
    private static final long BROWSER_WAIT_MS = 1000;
    /** And then for the page to say that it has run, as the two would only slow each other. */
    private static final long PAGE_WAIT_MS = 6000;
    /** Nothing is watched yet, so a browser that comes later than this has the stamps checked again. */
    private static final long CHECK_GOOD_FOR_MS = 400;

    private final ResumableSite site;
    private final Vertx vertx;
    private final GraphKeeper keeper;
    private final Path folder;
    private final Promise<Void> mayLoad = Promise.promise();
    private Future<Boolean> stampsHold = Future.succeededFuture(false);
    private Future<?> caughtUp = Future.succeededFuture();
    private @Nullable SavedPage saved;
    private boolean isAhead;
    private boolean wasServed;
    private long checkedAtMillis;
    private long timer = -1;

    public Resumption(ResumableSite site, Vertx vertx, Path cacheDir) {
        this.site = site;
        this.vertx = vertx;
        this.keeper = new GraphKeeper(site, cacheDir);
        this.folder = cacheDir.resolve("page");
    }

    /** Only a server's first site may take up what was saved. */
    public void begin(boolean isFirstSite) {
        keeper.begin(isFirstSite);
        SavedPage page = keeper.wholeSave()
                .filter(id -> site.isPacked())
                .flatMap(id -> SavedPage.read(folder)
                        .filter(found -> found.conditions().equals(conditionsOf(id))))
                .orElse(null);
        if (page == null) {
            mayLoad.complete();
            return;
        }
        saved = page;
        isAhead = true;
        caughtUp = mayLoad.future().compose(now -> confirm(page)).andThen(done -> isAhead = false);
        check(page).onSuccess(holds -> loadIn(holds ? BROWSER_WAIT_MS : 1));
    }

    private Future<Boolean> check(SavedPage page) {
        if (System.currentTimeMillis() - checkedAtMillis > CHECK_GOOD_FOR_MS) {
            checkedAtMillis = System.currentTimeMillis();
            stampsHold = site.services()
                    .bus()
                    .request(WatchMessages.STILL_HOLDS, new WatchMessages.Snapshot(page.snapshot()))
                    .map(WatchMessages.Verdict::holds)
                    .otherwise(false);
        }
        return stampsHold;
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
        SavedPage page = saved;
        if (page == null || mayLoad.future().isComplete()) {
            return Future.succeededFuture(Optional.empty());
        }
        return check(page).map(holds -> {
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

    /** A name stands for one text for ever, so a saved pack is never wrong. One that is damaged is made again. */
    @Override
    public Future<Optional<Buffer>> pack(String name) {
        SavedPage page = saved;
        if (page == null || !page.packs().containsKey(name)) {
            return Future.succeededFuture(Optional.empty());
        }
        Optional<Buffer> stored = page.readPack(folder, name).map(Buffer::buffer);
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
        new SavedPage(conditionsOf(saveId), snapshot, urls, delivery.imports(), packs).write(folder);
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

    private Future<?> confirm(SavedPage page) {
        if (!wasServed) {
            return Future.succeededFuture();
        }
        return deliverAnew(page).andThen(loaded -> {
            if (loaded.failed() || !loaded.result().imports().equals(page.imports())) {
                site.reloadTabs("the project changed while Hearth was starting");
            }
        });
    }

    private Future<Delivery> deliverAnew(SavedPage page) {
        List<ModuleNode> entries = page.entries().stream()
                .flatMap(url -> site.moduleAt(url).stream())
                .map(site.graph()::requested)
                .toList();
        return new PackRoutes(site).deliveryFor(entries);
    }
}
