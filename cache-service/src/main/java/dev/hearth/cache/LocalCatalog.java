package dev.hearth.cache;

import dev.hearth.cache.store.DiskStore;
import dev.hearth.cache.store.MemoryStore;
import dev.hearth.cache.store.SegmentLog;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.cache.CatalogMessages;
import dev.hearth.protocol.cache.CatalogMessages.Filter;
import dev.hearth.protocol.cache.CatalogMessages.Page;
import dev.hearth.protocol.cache.CatalogMessages.Purged;
import dev.hearth.protocol.cache.CatalogMessages.Query;
import dev.hearth.protocol.cache.CatalogMessages.Row;
import dev.hearth.protocol.cache.CatalogMessages.Shown;
import dev.hearth.protocol.cache.CatalogMessages.Summary;
import io.vertx.core.Future;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.TreeMap;

/** Serves {@link CatalogMessages} from the disk, which holds all that memory does. */
final class LocalCatalog {
    private final MemoryStore memory;
    private final DiskStore disk;
    private final Path folder;

    LocalCatalog(MemoryStore memory, DiskStore disk, Path folder) {
        this.folder = folder;
        this.memory = memory;
        this.disk = disk;
    }

    Future<?> serve(Bus bus) {
        return Future.all(
                bus.serve(
                        CatalogMessages.SUMMARY,
                        nothing -> disk.withAllWritten(log -> new Summary(log.size(), log.bytes(), 0))),
                bus.serve(CatalogMessages.LIST, query -> disk.withAllWritten(log -> list(log, query))),
                bus.serve(
                        CatalogMessages.SHOW,
                        key -> disk.get(List.of(key))
                                .map(found -> new Shown(
                                        found.isEmpty() ? null : found.get(0).entry()))),
                bus.serve(CatalogMessages.PURGE, filter -> {
                    memory.clear();
                    return disk.withAllWritten(log -> {
                        markPurge();
                        return purge(log, filter);
                    });
                }));
    }

    private void markPurge() throws IOException {
        if (Files.isDirectory(folder)) {
            Files.writeString(
                    folder.resolve(CacheMessages.PURGE_MARK), Instant.now().toString());
        }
    }

    private static Page list(SegmentLog log, Query query) {
        var first = new TreeMap<String, Row>();
        log.scan((stored, size) -> {
            String key = stored.key().hex();
            CacheEntry entry = stored.entry();
            if (key.compareTo(query.cursor()) > 0 && query.filter().matches(stored.key(), entry)) {
                first.put(
                        key,
                        new Row(key, entry.key().path(), entry.key().step(), size, entry.writer(), entry.createdAt()));
                if (first.size() > query.limit() + 1) {
                    first.pollLastEntry();
                }
            }
        });
        return Page.of(List.copyOf(first.values()), query.limit());
    }

    private static Purged purge(SegmentLog log, Filter filter) throws IOException {
        int before = log.size();
        if (filter.equals(Filter.ALL)) {
            log.clear();
        } else {
            log.removeIf(stored -> filter.matches(stored.key(), stored.entry()));
        }
        return new Purged(before - log.size());
    }
}
