package dev.hearth.watcher;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.watch.WatchMessages;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;

/** Serves {@link WatchMessages}. The work is done on a thread of the watcher's own. */
public final class WatcherVerticle extends VerticleBase {
    private final Bus bus;
    private final Watcher watcher;

    public WatcherVerticle(Bus bus, Terminal terminal) {
        this.bus = bus;
        this.watcher =
                new Watcher(FolderEvents::open, terminal, changes -> bus.publish(WatchMessages.CHANGES, changes));
    }

    @Override
    public Future<?> start() {
        return bus.serve(
                        WatchMessages.WATCH,
                        watch -> Future.fromCompletionStage(watcher.watch(watch), context)
                                .map(Nothing.NOTHING))
                .onSuccess(served -> bus.publish(WatchMessages.STARTED, Nothing.NOTHING));
    }

    @Override
    public Future<?> stop() {
        return Future.fromCompletionStage(watcher.close(), context);
    }
}
