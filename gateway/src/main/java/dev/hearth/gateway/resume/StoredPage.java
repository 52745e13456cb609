package dev.hearth.gateway.resume;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.watch.WatchMessages;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A {@link SavedPage} in its folder, which holds while the watcher's stamps are those that were saved with it. */
final class StoredPage implements ReadyPage {
    /** Nothing is watched yet, so a browser that comes later than this has the stamps checked again. */
    private static final long CHECK_GOOD_FOR_MS = 400;

    private final SavedPage page;
    private final Path folder;
    private final Bus bus;
    private Future<Boolean> stampsHold = Future.succeededFuture(false);
    private long checkedAtMillis;

    StoredPage(SavedPage page, Path folder, Bus bus) {
        this.page = page;
        this.folder = folder;
        this.bus = bus;
    }

    @Override
    public List<String> entries() {
        return page.entries();
    }

    @Override
    public String imports() {
        return page.imports();
    }

    @Override
    public List<String> packNames() {
        return List.copyOf(page.packs().keySet());
    }

    @Override
    public boolean importsLazily(String pack) {
        return page.lazyPacks().contains(pack);
    }

    @Override
    public Optional<Buffer> pack(String name) {
        return page.readPack(folder, name).map(Buffer::buffer);
    }

    @Override
    public Future<Boolean> holds() {
        if (stampsHold.isComplete() && System.currentTimeMillis() - checkedAtMillis > CHECK_GOOD_FOR_MS) {
            stampsHold = bus.request(WatchMessages.STILL_HOLDS, new WatchMessages.Snapshot(page.snapshot()))
                    .map(WatchMessages.Verdict::holds)
                    .otherwise(false)
                    .andThen(checked -> checkedAtMillis = System.currentTimeMillis());
        }
        return stampsHold;
    }
}
