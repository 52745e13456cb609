package dev.hearth.watcher;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.WatchSettings;
import dev.hearth.protocol.watch.WatchMessages;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.json.JsonArray;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Serves {@link WatchMessages}. The work is done on a thread of the watcher's own. */
public final class WatcherVerticle extends VerticleBase {
    private static final Set<String> FALSY = Set.of("false", "null", "0", "\"\"");

    private final Bus bus;
    private final Watcher watcher;
    private final int pollMillis;
    private volatile boolean hasReported;

    public WatcherVerticle(Bus bus, Terminal terminal) {
        this(bus, terminal, 0);
    }

    /** @param pollMillis if above zero, polls this often whatever the config says */
    public WatcherVerticle(Bus bus, Terminal terminal, int pollMillis) {
        this.pollMillis = pollMillis;
        this.bus = bus;
        this.watcher = new Watcher(FolderEvents::open, terminal, this::report, this::callFunction);
    }

    @Override
    public Future<?> start() {
        Future<Void> watching = bus.serve(
                WatchMessages.WATCH,
                watch -> Future.fromCompletionStage(watcher.watch(pollMillis > 0 ? polling(watch) : watch), context)
                        .map(Nothing.NOTHING));
        return Future.all(
                        watching,
                        bus.serve(
                                WatchMessages.REPORTED,
                                nothing -> Future.fromCompletionStage(watcher.reported(), context)
                                        .map(Nothing.NOTHING)),
                        bus.serve(
                                WatchMessages.INVENTORY,
                                nothing -> Future.fromCompletionStage(watcher.inventory(), context)
                                        .map(WatchMessages.Snapshot::new)),
                        bus.serve(
                                WatchMessages.CHANGES_SINCE,
                                inventory -> Future.fromCompletionStage(
                                                watcher.changesSince(inventory.stamps()), context)
                                        .map(WatchMessages.Changes::new)),
                        bus.serve(
                                WatchMessages.SNAPSHOT,
                                nothing -> Future.fromCompletionStage(watcher.snapshot(), context)
                                        .map(WatchMessages.Snapshot::new)),
                        bus.serve(
                                WatchMessages.UNCHANGED_SNAPSHOT,
                                nothing -> Future.fromCompletionStage(watcher.snapshot(), context)
                                        .map(stamps -> new WatchMessages.Snapshot(hasReported ? Bytes.EMPTY : stamps))),
                        bus.serve(
                                WatchMessages.STILL_HOLDS,
                                snapshot -> Future.fromCompletionStage(watcher.stillHolds(snapshot.stamps()), context)
                                        .map(WatchMessages.Verdict::new)))
                .onSuccess(served -> bus.publish(WatchMessages.STARTED, Nothing.NOTHING));
    }

    private CompletableFuture<Boolean> callFunction(String handle, Path path) {
        return bus.request(
                        ConfigMessages.CALL,
                        new ConfigMessages.Call(
                                handle, JsonArray.of(path.toString()).encode()))
                .map(returned -> !FALSY.contains(returned.json()))
                .toCompletionStage()
                .toCompletableFuture();
    }

    private void report(WatchMessages.Changes changes) {
        hasReported = true;
        bus.publish(WatchMessages.CHANGES, changes);
    }

    private WatchMessages.Watch polling(WatchMessages.Watch watch) {
        WatchSettings asked = watch.settings();
        return new WatchMessages.Watch(
                watch.paths(),
                watch.sinceMillis(),
                new WatchSettings(pollMillis, asked.ignored(), asked.ignoredPatterns(), asked.ignoredByFunctions()));
    }

    @Override
    public Future<?> stop() {
        return Future.fromCompletionStage(watcher.close(), context);
    }
}
