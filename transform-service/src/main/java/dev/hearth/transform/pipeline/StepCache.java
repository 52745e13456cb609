package dev.hearth.transform.pipeline;

import dev.hearth.protocol.bus.Batcher;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Futures;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a step only if no tier of the cache has its output.
 *
 * <p>A step that read other files is found in two moves: its plain key gives the paths that it read last time, and what
 * those paths hold here gives the key of the output. So two branches with different partials keep an entry each.
 */
public final class StepCache {
    /** Starts the path of a fact that stands for a list of {@link SharedInputs}. Such facts come last. */
    private static final String SHARED = "shared:";

    /** What the second move of a lookup is worth waiting for, once the first has shown that the output exists. */
    private static final long FOUND_HALF_MICROS = 2_000_000;

    /** @param worthMicros what a hit is likely to save */
    private record Lookup(Digest key, long worthMicros) {}

    private record Found(StepOutput output, CacheMessages.Tier tier) {}

    private final Batcher<Lookup, Optional<CacheMessages.Hit>> gets;
    private final Batcher<CacheMessages.Write, Nothing> puts;
    private final FileFacts facts;
    private final CompileLog log;
    private final SharedClock clock = new SharedClock();

    StepCache(Context context, Bus bus, Settings settings, CompileLog log) {
        this.facts = new FileFacts(settings.root());
        this.log = log;
        this.gets = new Batcher<>(context, lookups -> {
            List<Digest> keys = lookups.stream().map(Lookup::key).toList();
            long worth = lookups.stream().mapToLong(Lookup::worthMicros).sum();
            return bus.request(CacheMessages.GET, new CacheMessages.Get(keys, settings.building(), worth / 1000))
                    .otherwise(new CacheMessages.Hits(Map.of()))
                    .map(found -> entriesFor(keys, found));
        });
        this.puts = new Batcher<>(
                context,
                writes -> bus.request(CacheMessages.PUT, new CacheMessages.Put(writes))
                        .map(done -> Collections.nCopies(writes.size(), done)));
    }

    Future<StepOutput> through(
            StepKey key,
            boolean shareable,
            SharedInputs shared,
            Supplier<Future<StepOutput>> step,
            @Nullable StepTrace trace) {
        long started = System.nanoTime();
        return gets.ask(new Lookup(key.digest(), log.expectedMicros(key)))
                .compose(hit -> hit.isPresent() ? follow(key, hit.get(), shared) : miss())
                .compose(found -> {
                    Future<StepOutput> output = found.isPresent()
                            ? Future.succeededFuture(found.get().output())
                            : run(key, shareable, step);
                    return trace == null
                            ? output
                            : output.andThen(done ->
                                    trace.add(key.step(), found.map(Found::tier).orElse(null), started));
                });
    }

    /** Runs a step whose output is never stored, and counts its time. */
    Future<StepOutput> uncached(String name, String path, Supplier<Future<StepOutput>> step) {
        long started = clock.start(System.nanoTime());
        return Future.succeededFuture()
                .compose(now -> step.get())
                .onComplete(result -> log.addUncached(name, path, clock.stop(started, System.nanoTime())));
    }

    /** Stores a text under its own digest, for entries to refer to. */
    void putText(String text) {
        store(
                new CacheEntry(
                        StepKey.ofText(Digest.of(text)),
                        List.of(),
                        text,
                        Bytes.EMPTY,
                        Bytes.EMPTY,
                        0,
                        "",
                        System.currentTimeMillis()),
                true);
    }

    Future<Optional<String>> getText(Digest digest) {
        return gets.ask(new Lookup(StepKey.ofText(digest).digest(), FOUND_HALF_MICROS))
                .map(found -> found.map(hit -> hit.entry().code())
                        .filter(text -> Digest.of(text).equals(digest)));
    }

    private static List<Optional<CacheMessages.Hit>> entriesFor(List<Digest> keys, CacheMessages.Hits found) {
        List<Optional<CacheMessages.Hit>> entries = new ArrayList<>(keys.size());
        for (Digest key : keys) {
            entries.add(Optional.ofNullable(found.hits().get(key)));
        }
        return entries;
    }

    private Future<Optional<Found>> follow(StepKey key, CacheMessages.Hit hit, SharedInputs shared) {
        CacheEntry entry = hit.entry();
        if (entry.facts().isEmpty()) {
            return Future.succeededFuture(Optional.of(outputOf(hit, Map.of())));
        }
        List<FileFact> files = entry.facts().stream()
                .filter(fact -> !fact.path().startsWith(SHARED))
                .toList();
        List<FileFact> lists = entry.facts().subList(files.size(), entry.facts().size());
        try {
            Map<Path, FileFact.Kind> reads = facts.pathsOf(files);
            List<FileFact> here = facts.restate(files);
            return Futures.mapAll(
                            lists,
                            list -> shared.stateOf(list.path().replace(SHARED, ""))
                                    .map(state -> new FileFact(list.path(), list.kind(), state)))
                    .compose(states -> {
                        here.addAll(states);
                        long worth = here.equals(entry.facts()) ? FOUND_HALF_MICROS : log.expectedMicros(key);
                        return gets.ask(new Lookup(key.withReads(here).digest(), worth));
                    })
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
            if (result.failed()) {
                return;
            }
            if (!output.repeatable()) {
                log.addUncached(key.step(), key.path(), micros);
                return;
            }

            log.add(key, micros);
            List<FileFact> seen = new ArrayList<>(facts.observe(output.reads(), true));
            output.sharedInputs()
                    .forEach((id, state) -> seen.add(new FileFact(SHARED + id, FileFact.Kind.CONTENT, state)));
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

    private Found outputOf(CacheMessages.Hit hit, Map<Path, FileFact.Kind> reads) {
        CacheEntry entry = hit.entry();
        log.noteCost(entry.key(), entry.compileMicros());
        Map<String, String> lists = new HashMap<>();
        for (FileFact fact : entry.facts()) {
            if (fact.path().startsWith(SHARED)) {
                lists.put(fact.path().substring(SHARED.length()), fact.state());
            }
        }
        return new Found(
                new StepOutput(entry.code(), entry.sourceMap(), entry.details(), reads, true, lists), hit.tier());
    }

    private static Future<Optional<Found>> miss() {
        return Future.succeededFuture(Optional.empty());
    }
}
