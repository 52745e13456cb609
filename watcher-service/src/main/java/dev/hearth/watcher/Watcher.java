package dev.hearth.watcher;

import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.WatchSettings;
import dev.hearth.protocol.watch.WatchMessages.Change;
import dev.hearth.protocol.watch.WatchMessages.Changes;
import dev.hearth.protocol.watch.WatchMessages.Watch;
import dev.hearth.watcher.FolderEvents.Event;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns file events into settled batches. One thread owns all of the state: requests, events and timers are tasks on
 * it. An event costs one map lookup, however many paths are watched.
 */
final class Watcher {
    private static final int FALLBACK_POLL_MILLIS = 100;

    /** Polling rests at least this many times as long as it works, however large the project is. */
    private static final int POLL_REST = 5;

    /** Packages are most of the paths and seldom change, so they are polled this rarely, and rest far longer. */
    private static final int PACKAGE_POLL_MILLIS = 3000;

    private static final int PACKAGE_POLL_REST = 100;

    private final ScheduledThreadPoolExecutor thread =
            new ScheduledThreadPoolExecutor(1, Watcher::daemon, new ThreadPoolExecutor.DiscardPolicy());
    private final Debouncer debouncer = new Debouncer();
    private final Terminal terminal;
    private final Consumer<Changes> publish;
    private final IgnoredPaths.Caller caller;
    private final Subscriptions subscriptions;
    private final WatchTree tree;
    private @Nullable ScheduledFuture<?> settleTimer;
    private @Nullable ScheduledFuture<?> pollTimer;
    private final Set<Path> ignoredPaths = new HashSet<>();
    private long lastPollTookMillis;
    private long packagesDueMillis = Long.MIN_VALUE;
    private int pollMillis = FALLBACK_POLL_MILLIS;

    private IgnoredPaths ignored = new IgnoredPaths(WatchSettings.DEFAULTS);
    /** Completes once every batch so far has been published or ignored. */
    private CompletableFuture<?> announced = CompletableFuture.completedFuture(null);

    /** Completes once the events that are now pending have been made a batch. */
    private CompletableFuture<Void> nextBatch = new CompletableFuture<>();

    Watcher(FolderEvents.Source source, Terminal terminal, Consumer<Changes> publish) {
        this(source, terminal, publish, (handle, path) -> CompletableFuture.completedFuture(false));
    }

    Watcher(FolderEvents.Source source, Terminal terminal, Consumer<Changes> publish, IgnoredPaths.Caller caller) {
        this.caller = caller;
        this.terminal = terminal;
        this.publish = publish;
        this.subscriptions = new Subscriptions(source, events -> thread.execute(() -> hear(events)), terminal);
        this.tree = new WatchTree(subscriptions);
        thread.setRemoveOnCancelPolicy(true);
        thread.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    }

    /** Completes once any later change to the paths will be reported. */
    CompletableFuture<Void> watch(Watch watch) {
        return CompletableFuture.runAsync(() -> add(watch), thread);
    }

    /** Completes once every event that has been heard so far has been published or ignored. */
    CompletableFuture<Void> reported() {
        return CompletableFuture.completedFuture(null)
                .thenComposeAsync(
                        asked -> debouncer.isEmpty() ? published() : nextBatch.thenCompose(taken -> published()),
                        thread);
    }

    private CompletableFuture<Void> published() {
        return announced.thenRun(() -> {});
    }

    /** Empty unless every path that was asked for is watched, and every change to those has been reported. */
    CompletableFuture<Bytes> snapshot() {
        return CompletableFuture.supplyAsync(
                () -> hasReportedAll() && ignoredPaths.isEmpty() ? Snapshots.take(tree.tops()) : Bytes.EMPTY, thread);
    }

    /** Empty unless every change has been reported. */
    CompletableFuture<Bytes> inventory() {
        return CompletableFuture.supplyAsync(
                () -> hasReportedAll() ? Inventory.take(tree.tops(), ignoredPaths) : Bytes.EMPTY, thread);
    }

    CompletableFuture<List<Change>> changesSince(Bytes inventory) {
        return CompletableFuture.supplyAsync(() -> Inventory.changesSince(inventory), thread);
    }

    CompletableFuture<Boolean> stillHolds(Bytes snapshot) {
        return CompletableFuture.supplyAsync(() -> Snapshots.stillHolds(snapshot), thread);
    }

    CompletableFuture<Void> close() {
        return CompletableFuture.runAsync(subscriptions::close, thread).thenRun(thread::shutdown);
    }

    private void add(Watch watch) {
        WatchSettings settings = watch.settings();
        pollMillis = settings.pollMillis() > 0 ? settings.pollMillis() : FALLBACK_POLL_MILLIS;
        if (subscriptions.setPollAll(settings.pollMillis() > 0)) {
            tree.tops().forEach(top -> debouncer.record(top, false, now()));
            scheduleBatch();
        }
        ignored = new IgnoredPaths(settings);
        Stream.concat(watch.paths().files().stream(), watch.paths().folders().stream())
                .filter(ignored)
                .forEach(ignoredPaths::add);
        announce(tree.add(watch.paths(), ignored, watch.sinceMillis()));
        schedulePoll();
    }

    private void hear(List<Event> events) {
        boolean hasEvents = false;
        for (Event event : events) {
            hasEvents |= hear(event);
            if (subscriptions.ignoresCase() && event.type() != FolderEvents.Type.OVERFLOW) {
                for (Path spelling : tree.otherSpellings(event.path())) {
                    hasEvents |= hear(new Event(spelling, event.type()));
                }
            }
        }
        if (hasEvents) {
            scheduleBatch();
        }
    }

    private boolean hear(Event event) {
        WatchedPath node = tree.get(event.path());
        boolean hasEvents = false;
        if (event.type() == FolderEvents.Type.OVERFLOW) {
            tree.forgetRenames();
        } else if (event.type() == FolderEvents.Type.RENAMED) {
            tree.rememberRename(event.path());
            WatchedPath folder = tree.get(event.path().getParent());
            if (folder != null && folder.names != null) {
                debouncer.recordListing(folder, now());
                hasEvents = true;
            }
        }
        if (node == null || (event.type() == FolderEvents.Type.WRITTEN && node.isFolder())) {
            return hasEvents;
        }
        debouncer.record(node, event.type() != FolderEvents.Type.OVERFLOW, now());
        if (event.type() == FolderEvents.Type.RENAMED) {
            recheckTrustedBy(node);
        } else if (event.type() == FolderEvents.Type.OVERFLOW) {
            node.children.forEach(this::recheckTrustedBy);
        }
        return true;
    }

    private void recheckTrustedBy(WatchedPath name) {
        name.endTrust().forEach(doubted -> debouncer.record(doubted, false, now()));
    }

    private void scheduleBatch() {
        settleIn(debouncer.quietInMillis(now()));
    }

    private void settleIn(long millis) {
        if (settleTimer != null) {
            settleTimer.cancel(false);
        }
        settleTimer = thread.schedule(() -> guarded(this::settle), millis, TimeUnit.MILLISECONDS);
    }

    private void settle() {
        long wait = debouncer.readyInMillis(now());
        if (wait > 0) {
            settleIn(wait);
        } else {
            announce(debouncer.take(tree, now()));
            nextBatch.complete(null);
            nextBatch = new CompletableFuture<>();
            schedulePoll();
        }
    }

    private void schedulePoll() {
        if (pollTimer == null && subscriptions.anyPolled()) {
            pollTimer = thread.schedule(
                    () -> guarded(this::poll),
                    Math.max(pollMillis, POLL_REST * lastPollTookMillis),
                    TimeUnit.MILLISECONDS);
        }
    }

    private void poll() {
        pollTimer = null;
        long began = now();
        List<WatchedPath> folders = subscriptions.polled();
        folders.stream().filter(folder -> !folder.isInPackage()).forEach(this::poll);
        long ownDone = now();
        lastPollTookMillis = ownDone - began;
        if (ownDone >= packagesDueMillis) {
            folders.stream().filter(WatchedPath::isInPackage).forEach(this::poll);
            packagesDueMillis = now() + Math.max(PACKAGE_POLL_MILLIS, PACKAGE_POLL_REST * (now() - ownDone));
        }
        if (!debouncer.isEmpty()) {
            scheduleBatch();
        }
        schedulePoll();
    }

    private void poll(WatchedPath folder) {
        Set<String> names = folder.listNames();
        if (folder.names != null && !folder.names.equals(names)) {
            debouncer.recordListing(folder, now());
        }
        Set<String> folded = Disk.fold(names);
        for (WatchedPath child : folder.children) {
            boolean stillMissing = child.stamp == null && !folded.contains(Disk.foldedName(child.path));
            if (!stillMissing && !Stamp.same(child.stamp, Stamp.of(child.path)) && !debouncer.holds(child)) {
                debouncer.record(child, false, now());
                if (Disk.isInPackages(child.path)) {
                    // An install is under way, and the rest of it should not wait.
                    packagesDueMillis = Long.MIN_VALUE;
                }
            }
        }
    }

    private boolean hasReportedAll() {
        return debouncer.isEmpty() && announced.isDone();
    }

    private void announce(List<Change> changes) {
        if (changes.isEmpty() || !ignored.hasFunctions()) {
            publishAny(changes);
            return;
        }
        announced = announced.thenCombineAsync(
                ignored.askFunctions(changes, caller),
                (earlier, dropped) -> {
                    // The graph keeps their old content, so a later start must not trust their stamps.
                    ignoredPaths.addAll(dropped);
                    guarded(() -> publishAny(changes.stream()
                            .filter(change -> !dropped.contains(change.path()))
                            .toList()));
                    return dropped;
                },
                thread);
    }

    private void publishAny(List<Change> changes) {
        if (!changes.isEmpty()) {
            publish.accept(new Changes(changes));
        }
    }

    /** An executor would keep a timer's failure to itself. */
    private void guarded(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            terminal.error(Diagnostic.from("the file watcher", e));
        }
    }

    private static long now() {
        return System.nanoTime() / 1_000_000;
    }

    private static Thread daemon(Runnable task) {
        var thread = new Thread(task, "hearth-watcher");
        thread.setDaemon(true);
        return thread;
    }
}
