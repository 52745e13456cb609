package dev.hearth.cache.team;

import dev.hearth.cache.store.Store;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.cache.wire.KeyLists;
import dev.hearth.cache.wire.UsageReport;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.StepKey;
import io.vertx.core.Future;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What goes to the hub, one request at a time: new entries, then the keys that this session has used. The hub answers
 * the keys with those that it lacks, which are sent from the disk. So the queue may drop entries, when it is full or
 * the hub is away, and nothing is lost.
 */
final class Uploads {
    private static final long MAX_QUEUED_BYTES = 32 << 20;
    private static final int BATCH_BYTES = 2 << 20;
    private static final int KEYS_PER_REPORT = 50_000;
    private static final int KEYS_PER_DISK_READ = 500;

    private final HubLink link;
    private final Store disk;
    private final ProjectIdentity project;
    private final Deque<StoredEntry> queue = new ArrayDeque<>();
    private final Set<Digest> used = new HashSet<>();
    private final List<Digest> unreported = new ArrayList<>();
    private final Deque<Digest> lacking = new ArrayDeque<>();
    private final Set<Digest> acknowledged = new HashSet<>();
    private final Map<Digest, HubException> refused = new LinkedHashMap<>();
    private Future<Void> sending = Future.succeededFuture();
    private long queuedBytes;

    /** What was offered to the hub, and which of that it turned down. */
    private record Receipt(List<StoredEntry> offered, Map<Digest, HubException> refused) {}

    Uploads(HubLink link, Store disk, ProjectIdentity project) {
        this.link = link;
        this.disk = disk;
        this.project = project;
    }

    void noteUse(StoredEntry stored) {
        if (stored.shareable() && link.mayWrite() && used.size() < KeyLists.MAX_KEYS && used.add(stored.key())) {
            // The hub sends entries ahead in this order, and a whole page spares the wait for all the others.
            unreported.add(
                    stored.entry().key().path().equals(StepKey.WHOLE_PAGE) ? 0 : unreported.size(), stored.key());
        }
    }

    void add(StoredEntry stored) {
        noteUse(stored);
        if (link.isUp() && link.mayWrite() && queuedBytes < MAX_QUEUED_BYTES) {
            enqueue(stored);
        }
    }

    boolean hasFullBatch() {
        return queuedBytes >= MAX_QUEUED_BYTES / 2 && sending.isComplete();
    }

    /** Counts the entries that the hub has acknowledged. */
    long sent() {
        return acknowledged.size();
    }

    /** Gives the reason for each entry that was too large. Those are not offered again. */
    List<HubException> refusals() {
        return List.copyOf(refused.values());
    }

    /** Completes when nothing is left to send, and fails if the hub did. */
    Future<Void> send() {
        sending = sending.transform(earlier -> next());
        return sending;
    }

    private void enqueue(StoredEntry stored) {
        if (stored.shareable() && !stored.isFromTeam() && !refused.containsKey(stored.key())) {
            queue.add(stored);
            queuedBytes += stored.weight();
        }
    }

    private Future<Void> next() {
        if (!link.mayWrite()) {
            queue.clear();
            unreported.clear();
            lacking.clear();
        }
        if (!queue.isEmpty()) {
            return uploadBatch().compose(done -> next());
        }
        if (!lacking.isEmpty()) {
            List<Digest> keys = new ArrayList<>();
            while (!lacking.isEmpty() && keys.size() < KEYS_PER_DISK_READ) {
                keys.add(lacking.remove());
            }
            return disk.get(keys)
                    .onSuccess(found -> found.forEach(this::enqueue))
                    .compose(found -> next());
        }
        return unreported.isEmpty() ? Future.succeededFuture() : report().compose(done -> next());
    }

    private Future<?> uploadBatch() {
        List<StoredEntry> batch = new ArrayList<>();
        long bytes = 0;
        while (!queue.isEmpty() && bytes < BATCH_BYTES) {
            StoredEntry stored = queue.remove();
            batch.add(stored);
            bytes += stored.weight();
        }
        queuedBytes -= bytes;
        return link.call(hub -> {
                    List<StoredEntry> clean =
                            batch.stream().filter(project::isFreeOfLocalPaths).toList();
                    return new Receipt(clean, hub.offer(clean));
                })
                .onSuccess(this::file)
                .onFailure(failure -> batch.forEach(stored -> unreported.add(stored.key())));
    }

    private void file(Receipt receipt) {
        refused.putAll(receipt.refused());
        receipt.offered().stream()
                .map(StoredEntry::key)
                .filter(key -> !refused.containsKey(key))
                .forEach(acknowledged::add);
    }

    private Future<?> report() {
        List<Digest> keys = List.copyOf(unreported.subList(0, Math.min(unreported.size(), KEYS_PER_REPORT)));
        int sessionKeys = used.size();
        return link.call(hub -> hub.report(new UsageReport(project.digest(), sessionKeys, keys)))
                .onSuccess(absent -> {
                    unreported.removeAll(new HashSet<>(keys));
                    // The disk may hold other projects' entries, which a hub must not be able to call for.
                    absent.stream().filter(used::contains).forEach(lacking::add);
                });
    }
}
