package dev.hearth.cache.store;

import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.diagnostic.Terminal;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A {@link SegmentLog} on a thread of its own, which starts by reading the index. Writes are gathered into blocks, and
 * reads see them meanwhile. Replies come on the context that it was made for.
 */
public final class DiskStore implements Store {
    private static final long WRITE_DELAY_MILLIS = 200;
    private static final int BLOCK_BYTES = 1 << 20;

    private final ScheduledThreadPoolExecutor thread = new ScheduledThreadPoolExecutor(1, DiskStore::daemon);
    private final Map<Digest, StoredEntry> unwritten = new LinkedHashMap<>();
    private final Context context;
    private final Path folder;
    private final long maxBytes;
    private final Terminal terminal;
    private @Nullable SegmentLog log;
    private long unwrittenBytes;
    private boolean warned;
    private volatile int entries;
    private volatile long bytes;

    /** Work with the log, on its thread. */
    public interface Job<T> {
        T run(SegmentLog log) throws IOException;
    }

    public DiskStore(Context context, Path folder, long maxBytes, Terminal terminal) {
        this.context = context;
        this.folder = folder;
        this.maxBytes = maxBytes;
        this.terminal = terminal;
        thread.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
        thread.execute(this::log);
    }

    @Override
    public Future<List<StoredEntry>> get(List<Digest> keys) {
        return submit(opened -> read(opened, keys)).otherwise(List.of());
    }

    @Override
    public void put(List<StoredEntry> added) {
        submit(opened -> {
            added.forEach(this::queue);
            return added;
        });
    }

    /** As last counted, for gauges. */
    public double entries() {
        return entries;
    }

    public double bytes() {
        return bytes;
    }

    public Future<Void> flush() {
        return withAllWritten(SegmentLog::size).<Void>mapEmpty().otherwiseEmpty();
    }

    /** Runs a job once all that was put is in the log. Unlike the methods of a store, it may fail. */
    public <T> Future<T> withAllWritten(Job<T> job) {
        return submit(opened -> {
            writeQueued();
            T result = job.run(opened);
            count(opened);
            return result;
        });
    }

    public Future<Void> close() {
        return withAllWritten(opened -> {
                    thread.shutdown();
                    opened.close();
                    return Nothing.NOTHING;
                })
                .<Void>mapEmpty()
                .otherwiseEmpty();
    }

    private <T> Future<T> submit(Job<T> job) {
        var result = new CompletableFuture<T>();
        try {
            thread.execute(() -> {
                try {
                    result.complete(job.run(log()));
                } catch (IOException | RuntimeException e) {
                    result.completeExceptionally(e);
                }
            });
        } catch (java.util.concurrent.RejectedExecutionException closed) {
            result.completeExceptionally(closed);
        }
        return Future.fromCompletionStage(result, context);
    }

    private SegmentLog log() {
        if (log == null) {
            log = new SegmentLog(folder, maxBytes);
            count(log);
        }
        return log;
    }

    private void count(SegmentLog opened) {
        entries = opened.size();
        bytes = opened.fileBytes();
    }

    private List<StoredEntry> read(SegmentLog opened, List<Digest> keys) {
        List<StoredEntry> found = new ArrayList<>(keys.size());
        List<Digest> written = new ArrayList<>(keys.size());
        for (Digest key : keys) {
            StoredEntry queued = unwritten.get(key);
            if (queued == null) {
                written.add(key);
            } else {
                found.add(queued);
            }
        }
        for (StoredEntry stored : opened.read(written)) {
            found.add(stored);
            if (opened.isAgeing(stored.key())) {
                queue(stored);
            }
        }
        return found;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The timer's task reports its own failure.
    private void queue(StoredEntry stored) {
        if (unwritten.isEmpty() && !thread.isShutdown()) {
            thread.schedule(this::writeQueued, WRITE_DELAY_MILLIS, TimeUnit.MILLISECONDS);
        }
        unwritten.put(stored.key(), stored);
        unwrittenBytes += stored.weight();
        if (unwrittenBytes >= Math.min(BLOCK_BYTES, maxBytes / 16)) {
            writeQueued();
        }
    }

    private void writeQueued() {
        Map<Digest, byte[]> block = new LinkedHashMap<>();
        unwritten.forEach((key, stored) -> block.put(key, EntryCodec.encode(stored)));
        unwritten.clear();
        unwrittenBytes = 0;
        try {
            log().write(block);
            count(log());
        } catch (IOException e) {
            if (!warned) {
                warned = true;
                terminal.warn("cannot write the cache in " + folder + " (" + e + "), so the next start will compile "
                        + "again. Free some space, or name another folder with --cache-dir.");
            }
        }
    }

    private static Thread daemon(Runnable task) {
        var thread = new Thread(task, "hearth-disk-cache");
        thread.setDaemon(true);
        return thread;
    }
}
