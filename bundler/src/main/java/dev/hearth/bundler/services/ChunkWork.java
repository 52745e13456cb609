package dev.hearth.bundler.services;

import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.cache.StepKey;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Slow work on one chunk, which the local cache spares the next build. A chunk holds the project's env values, so no
 * result is shared with the team, and none is taken from it.
 *
 * @param options all else that the result depends on
 */
public record ChunkWork(String fileName, String code, String options, Supplier<Future<Result>> run) {
    /** The map is JSON, or empty. The details are whatever else the work found. */
    public record Result(String code, String map, String details) {}

    public static ChunkWork ofEsbuild(Services services, String fileName, String code, List<String> flags) {
        return new ChunkWork(
                fileName,
                code,
                String.join("\n", flags),
                () -> services.esbuild()
                        .transform(code, flags)
                        .map(result -> new Result(result.code(), result.sourceMap(), "")));
    }

    /** Runs those that the cache lacks, all at once. The versions are of the step's own code and of its compiler. */
    public static List<Result> runAll(Services services, String step, String versions, List<ChunkWork> works) {
        List<StepKey> keys = works.stream()
                .map(work ->
                        new StepKey(step, versions, work.fileName, Digest.of(work.code), Digest.of(work.options), ""))
                .toList();
        Map<Digest, CacheMessages.Hit> hits = services.bus()
                .request(
                        CacheMessages.GET,
                        new CacheMessages.Get(keys.stream().map(StepKey::digest).toList(), true))
                .await()
                .hits();
        List<Future<Result>> results = new ArrayList<>();
        for (int i = 0; i < works.size(); i++) {
            CacheMessages.Hit hit = hits.get(keys.get(i).digest());
            results.add(hit == null ? works.get(i).runAndStore(keys.get(i), services) : stored(hit.entry()));
        }
        return Future.all(results).await().list();
    }

    private static Future<Result> stored(CacheEntry entry) {
        return Future.succeededFuture(new Result(
                entry.code(), entry.sourceMap().text(), entry.details().text()));
    }

    private Future<Result> runAndStore(StepKey key, Services services) {
        long startedAt = System.currentTimeMillis();
        return run.get().compose(result -> {
            long micros = TimeUnit.MILLISECONDS.toMicros(System.currentTimeMillis() - startedAt);
            var entry = new CacheEntry(
                    key, List.of(), result.code, Bytes.of(result.map), Bytes.of(result.details), micros, "", startedAt);
            var put = new CacheMessages.Put(List.of(new CacheMessages.Write(entry, false)));
            return services.bus().request(CacheMessages.PUT, put).map(result);
        });
    }
}
