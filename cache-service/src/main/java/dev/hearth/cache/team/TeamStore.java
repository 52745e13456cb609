package dev.hearth.cache.team;

import dev.hearth.cache.store.DiskStore;
import dev.hearth.cache.store.SegmentLog;
import dev.hearth.cache.store.Store;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.cache.wire.KeyLists;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheMessages.Tier;
import dev.hearth.protocol.cache.StepKey;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * The team's tier on a laptop. Work comes in bursts: the start, then an edit or a branch switch. Entries from the hub
 * are held in memory until the burst ends, and then go to the disk; the hub is written between bursts, so that it takes
 * no time from a page. Only its context may call it.
 */
public final class TeamStore implements Store {
    private static final long QUIET_MILLIS = 1500;

    /** After a large burst a browser needs the processor for longer, to run what it was sent. */
    private static final long KEYS_PER_FURTHER_MILLI = 3;

    /** A later burst that misses no more than this is somebody's edit. */
    private static final int EDIT_KEYS = 8;

    private final Context context;
    private final DiskStore disk;
    private final Terminal terminal;
    private final HubConnection connection;
    private final ProjectIdentity project;
    private final HubLink link;
    private final Downloads downloads;
    private final Uploads uploads;
    private final Set<String> pathsFromTeam = new HashSet<>();
    private final Set<String> pathsCompiled = new HashSet<>();
    private boolean starting = true;
    private boolean inBurst;
    private long lastActiveNanos;
    private int burstKeys;

    public TeamStore(Context context, HubConnection connection, Path projectFolder, DiskStore disk, Terminal terminal) {
        this.context = context;
        this.disk = disk;
        this.terminal = terminal;
        this.connection = connection;
        this.project = new ProjectIdentity(projectFolder, Path.of(System.getProperty("user.home")));
        this.link = new HubLink(context, connection, terminal);
        this.downloads = new Downloads(context, link);
        this.uploads = new Uploads(link, disk, project);
        link.whenBack(uploads::send);
    }

    /** A first start will miss, so it asks at once. A restart may never need the hub, and asks at its first miss. */
    public void prefetchIfDiskIsEmpty() {
        disk.withAllWritten(SegmentLog::size).onSuccess(size -> {
            if (size == 0) {
                prefetch();
            }
        });
    }

    @Override
    public Future<List<StoredEntry>> get(List<Digest> keys) {
        return get(keys, 0);
    }

    @Override
    public Future<List<StoredEntry>> get(List<Digest> keys, long worthMillis) {
        noteActivity();
        burstKeys += keys.size();
        boolean hurried = !starting && burstKeys <= EDIT_KEYS;
        if (!hurried) {
            prefetch();
        }
        return downloads.get(keys, hurried, worthMillis);
    }

    @Override
    public void noteHits(Tier tier, List<StoredEntry> entries) {
        noteActivity();
        for (StoredEntry stored : entries) {
            uploads.noteUse(stored);
            if (tier == Tier.TEAM) {
                pathsFromTeam.add(stored.entry().key().path());
            }
        }
    }

    @Override
    public void put(List<StoredEntry> entries) {
        noteActivity();
        for (StoredEntry stored : entries) {
            uploads.add(stored);
            pathsCompiled.add(stored.entry().key().path());
        }
        if (uploads.hasFullBatch()) {
            uploads.send();
        }
    }

    public Future<Void> flush() {
        return endBurst().otherwiseEmpty();
    }

    /** As {@link #flush}, for a caller to whom sending is the point: it fails if not everything was taken. */
    public Future<Long> sendAll() {
        return endBurst().transform(sending -> {
            if (!link.mayWrite()) {
                throw new DiagnosticException(
                        connection.name(), "the token may only read", "use a token with the write role.");
            }
            if (sending.failed() || !uploads.refusals().isEmpty()) {
                HubException cause = sending.failed()
                        ? HubException.from(sending.cause())
                        : uploads.refusals().get(0);
                throw new DiagnosticException(connection.name(), "the hub " + cause.getMessage(), cause.fix());
            }
            return Future.succeededFuture(uploads.sent());
        });
    }

    public boolean mayWrite() {
        return link.mayWrite();
    }

    public long requests() {
        return connection.requests();
    }

    public String describe() {
        return link.describe();
    }

    public void close() {
        link.close();
    }

    private void prefetch() {
        if (!downloads.hasPrefetched() && link.isUp()) {
            downloads.prefetch(disk.withAllWritten(log -> log.shortKeys(KeyLists.MAX_KEYS)), project::digest);
        }
    }

    private void noteActivity() {
        lastActiveNanos = System.nanoTime();
        if (!inBurst) {
            inBurst = true;
            context.owner().setTimer(QUIET_MILLIS, timer -> awaitQuiet());
        }
    }

    private void awaitQuiet() {
        long left =
                QUIET_MILLIS + burstKeys / KEYS_PER_FURTHER_MILLI - (System.nanoTime() - lastActiveNanos) / 1_000_000;
        if (left > 0 || downloads.isBusy()) {
            context.owner().setTimer(Math.max(left, QUIET_MILLIS / 10), timer -> awaitQuiet());
        } else {
            inBurst = false;
            starting = false;
            endBurst().onComplete(sent -> uploads.refusals().forEach(this::warnOf));
        }
    }

    private void warnOf(HubException refusal) {
        terminal.warnOnce("the team hub " + refusal.getMessage() + "\nFix: " + refusal.fix());
    }

    private Future<Void> endBurst() {
        pathsFromTeam.remove(StepKey.WHOLE_PAGE);
        pathsCompiled.remove(StepKey.WHOLE_PAGE);
        pathsFromTeam.removeAll(pathsCompiled);
        if (!pathsFromTeam.isEmpty()) {
            terminal.info(String.format(
                    Locale.ROOT,
                    "%,d module%s from the team cache, %,d compiled",
                    pathsFromTeam.size(),
                    pathsFromTeam.size() == 1 ? "" : "s",
                    pathsCompiled.size()));
        }
        pathsFromTeam.clear();
        pathsCompiled.clear();
        burstKeys = 0;
        disk.put(downloads.drain());
        return uploads.send();
    }
}
