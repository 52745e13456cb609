package dev.hearth.transform.pipeline;

import dev.hearth.protocol.bus.Batcher;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.cache.StepKey;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Runs a step only if no tier of the cache has its output.
 *
 * <p>A step that read other files is found in two moves: its plain key gives the paths that it read last time, and what
 * those paths hold here gives the key of the output. So two branches with different partials keep an entry each.
 */
public final class StepCache {
    private final Batcher<Digest, Optional<CacheEntry>> gets;
    private final Batcher<CacheMessages.Write, Nothing> puts;
    private final FileFacts facts;
    private final CompileLog log;
    private final SharedClock clock = new SharedClock();

    StepCache(Context context, Bus bus, Settings settings, CompileLog log) {
        this.facts = new FileFacts(settings.root());
        this.log = log;
        this.gets = new Batcher<>(
                context,
                keys -> bus.request(CacheMessages.GET, new CacheMessages.Get(keys, settings.building()))
                        .otherwise(new CacheMessages.Hits(Map.of()))
                        .map(found -> entriesFor(keys, found)));
        this.puts = new Batcher<>(
                context,
                writes -> bus.request(CacheMessages.PUT, new CacheMessages.Put(writes))
                        .map(done -> Collections.nCopies(writes.size(), done)));
    }

    Future<StepOutput> through(StepKey key, boolean shareable, Supplier<Future<StepOutput>> step) {
        return gets.ask(key.digest())
                .compose(entry -> entry.isPresent() ? follow(key, entry.get()) : miss())
                .compose(hit -> hit.isPresent() ? Future.succeededFuture(hit.get()) : run(key, shareable, step));
    }

    private static List<Optional<CacheEntry>> entriesFor(List<Digest> keys, CacheMessages.Hits found) {
        List<Optional<CacheEntry>> entries = new ArrayList<>(keys.size());
        for (Digest key : keys) {
            CacheMessages.Hit hit = found.hits().get(key);
            entries.add(hit == null ? Optional.empty() : Optional.of(hit.entry()));
        }
        return entries;
    }

    private Future<Optional<StepOutput>> follow(StepKey key, CacheEntry entry) {
        if (entry.facts().isEmpty()) {
            return Future.succeededFuture(Optional.of(outputOf(entry, Map.of())));
        }
        try {
            Map<Path, FileFact.Kind> reads = facts.pathsOf(entry.facts());
            return gets.ask(key.withReads(facts.observe(reads, false)).digest())
                    .map(found -> found.map(output -> outputOf(output, reads)));
        } catch (InvalidPathException foreign) {
            return miss();
        }
    }

    private Future<StepOutput> run(StepKey key, boolean shareable, Supplier<Future<StepOutput>> step) {
        long startedAt = System.currentTimeMillis();
        long started = clock.start(System.nanoTime());
        return Future.succeededFuture().compose(now -> step.get()).onComplete(result -> {
            long micros = clock.stop(started, System.nanoTime());
            StepOutput output = result.result();
            if (result.failed() || !output.repeatable()) {
                return;
            }

            log.add(key, micros);
            List<FileFact> seen = facts.observe(output.reads(), true);
            if (changedWhileRunning(output, startedAt)) {
                return;
            }
            if (!seen.isEmpty()) {
                store(new CacheEntry(key, seen, "", Bytes.EMPTY, Bytes.EMPTY, 0, "", startedAt), shareable);
            }
            StepKey fullKey = seen.isEmpty() ? key : key.withReads(seen);
            store(
                    new CacheEntry(
                            fullKey, seen, output.code(), output.sourceMap(), output.details(), micros, "", startedAt),
                    shareable);
        });
    }

    private static boolean changedWhileRunning(StepOutput output, long startedAt) {
        for (Map.Entry<Path, FileFact.Kind> read : output.reads().entrySet()) {
            // A folder's time moves with every file in it, which is nothing to a step that only needed it to exist.
            boolean timeTells = read.getValue() != FileFact.Kind.EXISTENCE || !Files.isDirectory(read.getKey());
            if (timeTells && FileFacts.changedSince(read.getKey(), startedAt)) {
                return true;
            }
        }
        return false;
    }

    private void store(CacheEntry entry, boolean shareable) {
        puts.ask(new CacheMessages.Write(entry, shareable));
    }

    private static StepOutput outputOf(CacheEntry entry, Map<Path, FileFact.Kind> reads) {
        return new StepOutput(entry.code(), entry.sourceMap(), entry.details(), reads);
    }

    private static Future<Optional<StepOutput>> miss() {
        return Future.succeededFuture(Optional.empty());
    }
}
