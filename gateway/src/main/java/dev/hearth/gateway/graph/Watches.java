package dev.hearth.gateway.graph;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.settings.WatchSettings;
import dev.hearth.protocol.watch.WatchMessages;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Tells the watcher what the graph depends on. It does so a moment late, off the path of a page load, and says since
 * when: the watcher reports whatever changed in between.
 */
public final class Watches {
    private static final long DELAY_MS = 150;
    private static final long FIRST_PAGE_MS = 4000;

    private final Vertx vertx;
    private final Bus bus;
    private final WatchSettings settings;
    private final Set<Path> files = new HashSet<>();
    private final Set<Path> served = new HashSet<>();
    private final Set<Path> folders = new HashSet<>();
    private final Set<List<Path>> unsentShared = Collections.newSetFromMap(new IdentityHashMap<>());

    /** By the time of the read. Under an older time, a file written before it was read would pass for edited. */
    private final SortedMap<Long, List<Reads>> unsent = new TreeMap<>();

    private long lastAddedAt;
    private long heldUntil;

    public Watches(Vertx vertx, Bus bus, WatchSettings settings) {
        this.vertx = vertx;
        this.bus = bus;
        this.settings = settings;
    }

    public void add(Reads reads, long readSinceMillis) {
        lastAddedAt = System.currentTimeMillis();
        if (unsent.isEmpty()) {
            vertx.setTimer(DELAY_MS, timer -> flushOnceQuiet(0));
        }
        unsent.computeIfAbsent(readSinceMillis, unused -> new ArrayList<>()).add(reads);
    }

    /** For a file that is about to be sent as it is. Each has a time of its own, so a batch would save nothing. */
    public void add(Path file, long readSinceMillis) {
        if (!files.contains(file) && served.add(file)) {
            send(new Reads(List.of(file), List.of()), readSinceMillis);
        }
    }

    /** For lists that many modules share. */
    public void addShared(List<Path> lookups, long readSinceMillis) {
        if (unsentShared.add(lookups)) {
            add(new Reads(lookups, List.of()), readSinceMillis);
        }
    }

    /** For a watcher that has started again, and has missed whatever happened since the given time. */
    public void sendAll(long sinceMillis) {
        List<Path> allFiles = Stream.concat(files.stream(), served.stream()).toList();
        send(new Reads(allFiles, List.copyOf(folders)), sinceMillis);
    }

    /** Leaves the processor to a browser that has just been sent the first page's packs. Later pages add little. */
    public void holdForFirstPage() {
        if (heldUntil == 0) {
            heldUntil = System.currentTimeMillis() + FIRST_PAGE_MS;
        }
    }

    /** For when a page has run. */
    public void endHold() {
        heldUntil = System.currentTimeMillis();
    }

    private void flushOnceQuiet(int waits) {
        long now = System.currentTimeMillis();
        if (now < heldUntil || (now - lastAddedAt < DELAY_MS && waits < 20)) {
            vertx.setTimer(DELAY_MS, timer -> flushOnceQuiet(waits + 1));
        } else {
            flush();
        }
    }

    /** Sends what is waiting now, and completes once the watcher has it. */
    public Future<?> flush() {
        List<Future<?>> sent = new ArrayList<>();
        // Oldest first, so that a path read twice is checked against its first read.
        unsent.forEach((sinceMillis, batch) -> sent.add(sendNew(batch, sinceMillis)));
        unsent.clear();
        unsentShared.clear();
        return Future.all(sent);
    }

    private Future<?> sendNew(List<Reads> batch, long sinceMillis) {
        List<Path> newFiles = new ArrayList<>();
        List<Path> newFolders = new ArrayList<>();
        for (Reads reads : batch) {
            addNew(reads.files(), files, newFiles);
            addNew(reads.folders(), folders, newFolders);
        }
        return newFiles.isEmpty() && newFolders.isEmpty()
                ? Future.succeededFuture()
                : send(new Reads(newFiles, newFolders), sinceMillis);
    }

    private static void addNew(List<Path> paths, Set<Path> known, List<Path> added) {
        for (Path path : paths) {
            if (known.add(path)) {
                added.add(path);
            }
        }
    }

    /** A watcher that is away announces its return, and is then told everything. */
    private Future<?> send(Reads reads, long sinceMillis) {
        return bus.request(WatchMessages.WATCH, new WatchMessages.Watch(reads, sinceMillis, settings));
    }
}
