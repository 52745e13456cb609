package dev.hearth.launcher.cache;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.cache.CacheMessages.Get;
import dev.hearth.protocol.cache.CacheMessages.Hit;
import dev.hearth.protocol.cache.CacheMessages.Hits;
import dev.hearth.protocol.cache.CacheMessages.Put;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;

/** Stands where a project's steps expect cache-service, and notes what they were given and what they had to make. */
final class CacheTap extends VerticleBase {
    private final Bus bus;
    private volatile Pass pass = new Pass(get -> Future.succeededFuture(new Hits(Map.of())), put -> {});

    /** One run of the steps. Entries that only point to another are left out of what it notes. */
    static final class Pass {
        private final Function<Get, Future<Hits>> source;
        private final Consumer<Put> sink;
        final Queue<Hit> hits = new ConcurrentLinkedQueue<>();
        final Queue<CacheEntry> made = new ConcurrentLinkedQueue<>();

        Pass(Function<Get, Future<Hits>> source, Consumer<Put> sink) {
            this.source = source;
            this.sink = sink;
        }
    }

    CacheTap(Bus bus) {
        this.bus = bus;
    }

    Pass begin(Function<Get, Future<Hits>> source, Consumer<Put> sink) {
        pass = new Pass(source, sink);
        return pass;
    }

    @Override
    public Future<?> start() {
        return Future.all(bus.serve(CacheMessages.GET, this::get), bus.serve(CacheMessages.PUT, this::put));
    }

    private Future<Hits> get(Get request) {
        Pass current = pass;
        return current.source.apply(request).andThen(found -> {
            if (found.succeeded()) {
                found.result().hits().values().stream()
                        .filter(hit -> isOutput(hit.entry()))
                        .forEach(current.hits::add);
            }
        });
    }

    private Future<Nothing> put(Put request) {
        request.writes().stream()
                .map(CacheMessages.Write::entry)
                .filter(CacheTap::isOutput)
                .forEach(pass.made::add);
        pass.sink.accept(request);
        return Future.succeededFuture(Nothing.NOTHING);
    }

    static boolean isOutput(CacheEntry entry) {
        return entry.facts().isEmpty() || !entry.key().reads().isEmpty();
    }
}
