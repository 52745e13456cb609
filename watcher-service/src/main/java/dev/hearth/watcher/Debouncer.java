package dev.hearth.watcher;

import dev.hearth.protocol.watch.WatchMessages.Change;
import dev.hearth.protocol.watch.WatchMessages.Kind;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The paths that have had events since the last batch, and the rule for when they have come to rest. */
final class Debouncer {
    /** Long enough for the writes of one save, which come microseconds apart. */
    private static final long QUIET_MILLIS = 2;

    private static final long STORM_QUIET_MILLIS = 50;
    private static final int STORM_PATHS = 5;

    /** This many batches, each soon after the last, are a storm too, only a slower one. */
    private static final int STORM_BATCHES = 3;

    /** How long an emptied or removed file is given to come back. */
    private static final long HALF_SAVED_MILLIS = 100;

    private static final long LONGEST_MILLIS = 1000;

    /** For each, whether an event named it. */
    private final Map<WatchedPath, Boolean> pending = new LinkedHashMap<>();

    private final Set<WatchedPath> relisted = new LinkedHashSet<>();
    private long firstMillis;
    private long lastMillis;
    private long publishedMillis = Long.MIN_VALUE / 2;
    private int closeBatches;

    void record(WatchedPath path, boolean touched, long nowMillis) {
        note(nowMillis);
        pending.merge(path, touched, Boolean::logicalOr);
    }

    void recordListing(WatchedPath folder, long nowMillis) {
        note(nowMillis);
        relisted.add(folder);
    }

    boolean isEmpty() {
        return pending.isEmpty() && relisted.isEmpty();
    }

    boolean holds(WatchedPath path) {
        return pending.containsKey(path);
    }

    /** The least that is left to wait, told without asking the disk. */
    long quietInMillis(long nowMillis) {
        boolean storm = pending.size() >= STORM_PATHS || closeBatches >= STORM_BATCHES;
        return until(lastMillis + (storm ? STORM_QUIET_MILLIS : QUIET_MILLIS), nowMillis);
    }

    /** Zero if the batch is ready. */
    long readyInMillis(long nowMillis) {
        long quiet = quietInMillis(nowMillis);
        if (quiet > 0) {
            return quiet;
        }
        return pending.keySet().stream().anyMatch(Debouncer::looksHalfSaved)
                ? until(lastMillis + HALF_SAVED_MILLIS, nowMillis)
                : 0;
    }

    List<Change> take(WatchTree tree, long nowMillis) {
        Map<Path, Kind> changes = new LinkedHashMap<>();
        pending.forEach((path, touched) -> tree.refresh(path, touched, changes));
        relisted.forEach(folder -> tree.refreshNames(folder, changes));
        pending.clear();
        relisted.clear();
        List<Change> batch = new ArrayList<>(changes.size());
        changes.forEach((path, kind) -> batch.add(new Change(path, kind)));
        publishedMillis = batch.isEmpty() ? publishedMillis : nowMillis;
        return batch;
    }

    private void note(long nowMillis) {
        if (isEmpty()) {
            firstMillis = nowMillis;
            closeBatches = nowMillis - publishedMillis < STORM_QUIET_MILLIS / 2 ? closeBatches + 1 : 0;
        }
        lastMillis = nowMillis;
    }

    private long until(long dueMillis, long nowMillis) {
        return Math.max(0, Math.min(dueMillis, firstMillis + LONGEST_MILLIS) - nowMillis);
    }

    private static boolean looksHalfSaved(WatchedPath node) {
        Stamp now = Stamp.of(node.path);
        return now == null ? node.stamp != null : !node.isFolder() && !now.folder() && now.size() == 0;
    }
}
