package dev.hearth.gateway.site;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.hot.HotUpdater;
import dev.hearth.gateway.hot.Tabs;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.Settings;
import dev.hearth.protocol.watch.WatchMessages;
import dev.hearth.protocol.watch.WatchMessages.Change;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.eventbus.ReplyException;
import io.vertx.core.eventbus.ReplyFailure;
import io.vertx.core.json.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Keeps the current {@link Site} in step with the disk. Batches of changes are applied one at a time, in order; one
 * that alters the settings replaces the site.
 */
public final class LiveSite {
    private static final long RETRY_MS = 1000;
    private static final long SAVE_RETRY_MS = 200;

    /** A page that has waited this long for edits is served, and gets them as an update. */
    private static final long EDITS_WAIT_MS = 1000;

    private final Context context;
    private final Bus bus;
    private final Path cacheDir;
    private final Terminal terminal;
    private final Tabs tabs;
    private final List<Consumer<Settings>> settingsListeners = new ArrayList<>();
    private final long startedAt = System.currentTimeMillis();
    private final Set<ModuleNode> forced = new LinkedHashSet<>();
    private Site site;
    private HotUpdater updater;
    private boolean hasOpenedPage;
    private Future<?> lastBatch = Future.succeededFuture();

    /** The settings were read no earlier than {@code readSinceMillis}. */
    public LiveSite(
            Context context,
            Bus bus,
            ConfigMessages.Loaded loaded,
            long readSinceMillis,
            Path cacheDir,
            Terminal terminal) {
        this.context = context;
        this.bus = bus;
        this.cacheDir = cacheDir;
        this.terminal = terminal;
        this.tabs = new Tabs(terminal);
        this.site = new Site(context, bus, loaded.settings(), cacheDir, tabs, terminal);
        this.updater = new HotUpdater(site, tabs, terminal);
        follow(loaded, readSinceMillis);
    }

    public Site site() {
        return site;
    }

    public Tabs tabs() {
        return tabs;
    }

    public void onNewSettings(Consumer<Settings> listener) {
        settingsListeners.add(listener);
    }

    /** Starts on the front page's modules, before any browser has asked. */
    public Future<?> start() {
        site.resumption().begin(true);
        Path frontPage = site.settings()
                .root()
                .resolve(requireNonNullElse(site.settings().page().fallback(), "index.html"));
        if (Files.isRegularFile(frontPage) && !site.settings().plugins().has(PluginSettings.Feature.OWN_DELIVERY)) {
            site.pages().open(frontPage);
        }
        tabs.listen((message, socket) -> hear(message));
        return Future.all(
                bus.subscribe(WatchMessages.CHANGES, batch -> enqueue(batch.changes())),
                bus.subscribe(WatchMessages.STARTED, nothing -> site.watches().sendAll(startedAt)));
    }

    /** For a server that is about to stop: what waits for the page is given up, and has no failure to report. */
    public Future<?> saveLast() {
        site.markReplaced();
        return site.resumption().offerPage().compose(offered -> savePage());
    }

    public Future<?> savePage() {
        // An edit may come in between, or a plugin may still be updating a module.
        return saveOnce()
                .recover(unsettled -> context.owner().timer(SAVE_RETRY_MS).compose(now -> saveOnce()));
    }

    private Future<Object> saveOnce() {
        return lastBatch.transform(applied -> {
            Site saved = site;
            return saved.resumption()
                    .save(() -> lastBatch.succeeded() && site == saved)
                    .mapEmpty();
        });
    }

    /** For a plugin, after the batch that is being applied. */
    public void update(List<ModuleNode> nodes) {
        boolean isQueued = !forced.isEmpty();
        forced.addAll(nodes);
        if (!isQueued && !nodes.isEmpty()) {
            lastBatch = lastBatch.transform(previous -> {
                List<ModuleNode> all = List.copyOf(forced);
                forced.clear();
                return updater.force(all).mapEmpty();
            });
        }
    }

    /** As {@link #update}, for only those of the modules whose code then differs. */
    public void refresh(List<ModuleNode> nodes) {
        lastBatch = lastBatch.transform(previous -> updater.refresh(nodes).mapEmpty());
    }

    /**
     * Completes once the graph has the edits that were saved before a page was asked for. The watcher is told of paths
     * a moment late, so a reload just after a save would otherwise get the old code first. The first page does not
     * wait, as it is the reason for that delay.
     */
    public Future<?> awaitEdits() {
        if (!hasOpenedPage) {
            hasOpenedPage = true;
            return Future.succeededFuture();
        }
        return site.watches()
                .flush()
                .compose(watched -> bus.request(WatchMessages.REPORTED, Nothing.NOTHING))
                .compose(reported -> lastBatch)
                .timeout(EDITS_WAIT_MS, TimeUnit.MILLISECONDS)
                .otherwiseEmpty();
    }

    /** Applies a batch of no changes, so that the first real edit does not wait for the JVM to link those steps. */
    void warmUp() {
        lastBatch = lastBatch.transform(previous -> updater.apply(List.of()).mapEmpty());
    }

    /** For a page that is being opened: a fault may have been an engine's death, which no edit would mend. */
    public void retryBroken() {
        List<ModuleNode> broken = site.graph().broken();
        if (!broken.isEmpty() && lastBatch.isComplete()) {
            site.graph().forgetOldLookups();
            update(broken);
        }
    }

    /** For a plugin, after the batch that is being applied. */
    public void loadConfig(String reason) {
        lastBatch = lastBatch.transform(previous -> reloadConfig(reason));
    }

    /** The settings may come out the same, but the new plugins must see every module, so the site is replaced. */
    public void restartPlugins() {
        long since = System.currentTimeMillis();
        lastBatch = lastBatch.transform(previous -> bus.request(ConfigMessages.LOAD, Nothing.NOTHING)
                .onSuccess(loaded -> {
                    replaceSite(loaded.settings(), "the plugin service restarted");
                    follow(loaded, since);
                })
                .mapEmpty());
    }

    private void hear(JsonObject message) {
        if ("started".equals(message.getValue("type"))) {
            site.watches().endHold();
            site.resumption().catchUp();
        }
        if ("vite:invalidate".equals(message.getValue("event"))
                && message.getValue("data") instanceof JsonObject data
                && data.getValue("path") instanceof String url) {
            updater.invalidate(url, Objects.toString(data.getValue("message"), ""));
        }
    }

    /** The epoch starts at once, so that nothing now being loaded can finish on what was read before. */
    private void enqueue(List<Change> changes) {
        site.services().startEpoch();
        site.services().savedModules().noteChanges(changes);
        lastBatch = lastBatch.transform(previous -> apply(changes).mapEmpty()).onFailure(failure -> {
            terminal.warnOnce("cannot apply an edit, and will try again: " + Diagnostic.describe(failure));
            if (failure instanceof ReplyException refusal && refusal.failureType() != ReplyFailure.RECIPIENT_FAILURE) {
                context.owner().setTimer(RETRY_MS, timer -> enqueue(changes));
            } else {
                replaceSite(site.settings(), "an edit could not be applied");
            }
        });
    }

    private Future<?> apply(List<Change> changes) {
        Optional<Path> config = changes.stream()
                .map(Change::path)
                .filter(site.settings().sources()::contains)
                .findFirst();
        if (config.isEmpty()) {
            return updater.apply(changes);
        }
        return reloadConfig(FilePaths.relative(site.settings().root(), config.get()) + " changed")
                .compose(isSame -> isSame ? updater.apply(changes).mapEmpty() : Future.succeededFuture());
    }

    /** Gives whether the settings are the same as before. */
    private Future<Boolean> reloadConfig(String reason) {
        long since = System.currentTimeMillis();
        return bus.request(ConfigMessages.LOAD, Nothing.NOTHING).map(loaded -> {
            boolean isSame = loaded.settings().equals(site.settings());
            if (!isSame) {
                replaceSite(loaded.settings(), reason);
            }
            follow(loaded, since);
            return isSame;
        });
    }

    private void replaceSite(Settings settings, String reason) {
        site.markReplaced();
        site = new Site(context, bus, settings, cacheDir, tabs, terminal);
        site.resumption().begin(false);
        updater = new HotUpdater(site, tabs, terminal);
        settingsListeners.forEach(listener -> listener.accept(settings));
        tabs.reload(reason);
    }

    private void follow(ConfigMessages.Loaded loaded, long readSinceMillis) {
        site.watches().add(new Reads(loaded.settings().sources(), List.of()), readSinceMillis);
        site.setConfigFault(loaded.fault());
    }
}
