package dev.hearth.watcher;

import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import dev.hearth.watcher.FolderEvents.Event;
import io.methvin.watchservice.jna.CFIndex;
import io.methvin.watchservice.jna.CFRunLoopRef;
import io.methvin.watchservice.jna.CFStringRef;
import io.methvin.watchservice.jna.CarbonAPI;
import io.methvin.watchservice.jna.FSEventStreamRef;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;

/**
 * Watches a tree with macOS's FSEvents, through directory-watcher's binding. That library's own watch service is passed
 * over, because it first walks the whole tree, node_modules and all.
 */
final class FsEventStream implements CarbonAPI.FSEventStreamCallback {
    private static final long SINCE_NOW = -1;
    private static final double LATENCY_SECONDS = 0.005;
    private static final int NO_DEFER = 0x2;
    private static final int FILE_EVENTS = 0x10;

    private static final int MUST_SCAN_SUBFOLDERS = 0x1;
    private static final int CREATED_REMOVED_OR_RENAMED = 0x100 | 0x200 | 0x800;

    private final Path root;
    private final Consumer<List<Event>> listener;
    private volatile boolean isClosed;

    FsEventStream(Path root, Consumer<List<Event>> listener) {
        this.root = root;
        this.listener = listener;
    }

    /** Returns once the stream has started. */
    Closeable start() throws IOException {
        var started = new CompletableFuture<CFRunLoopRef>();
        var thread = new Thread(() -> run(started), "hearth-file-events");
        thread.setDaemon(true);
        thread.start();
        try {
            CFRunLoopRef loop = started.join();
            return () -> {
                isClosed = true;
                if (thread.isAlive()) {
                    CarbonAPI.INSTANCE.CFRunLoopStop(loop);
                }
            };
        } catch (CompletionException e) {
            throw new IOException("FSEvents did not start: " + e.getCause(), e);
        }
    }

    @Override
    public void invoke(
            FSEventStreamRef stream, Pointer info, NativeLong count, Pointer paths, Pointer flags, Pointer ids) {
        String[] names = paths.getStringArray(0, count.intValue(), "UTF-8");
        List<Event> events = new ArrayList<>(names.length);
        for (int i = 0; i < names.length && !isClosed; i++) {
            events.add(toEvent(names[i], flags.getInt((long) i * Integer.BYTES)));
        }
        listener.accept(events);
    }

    Event toEvent(String path, int flags) {
        try {
            return (flags & MUST_SCAN_SUBFOLDERS) != 0
                    ? new Event(root, FolderEvents.Type.OVERFLOW)
                    : new Event(
                            root.resolve(path),
                            (flags & CREATED_REMOVED_OR_RENAMED) != 0
                                    ? FolderEvents.Type.RENAMED
                                    : FolderEvents.Type.WRITTEN);
        } catch (InvalidPathException unspellable) {
            return new Event(root, FolderEvents.Type.OVERFLOW);
        }
    }

    /** The thread refers to this callback, which keeps JNA from freeing it while the stream runs. */
    @SuppressWarnings("NullAway") // The binding takes null for C's NULL.
    private void run(CompletableFuture<CFRunLoopRef> started) {
        try {
            CarbonAPI api = CarbonAPI.INSTANCE;
            Pointer[] roots = {CFStringRef.toCFString(root.toString()).getPointer()};
            FSEventStreamRef stream = api.FSEventStreamCreate(
                    Pointer.NULL,
                    this,
                    Pointer.NULL,
                    api.CFArrayCreate(null, roots, CFIndex.valueOf(1), null),
                    SINCE_NOW,
                    LATENCY_SECONDS,
                    NO_DEFER | FILE_EVENTS);
            CFRunLoopRef loop = api.CFRunLoopGetCurrent();
            api.FSEventStreamScheduleWithRunLoop(stream, loop, CFStringRef.toCFString("kCFRunLoopDefaultMode"));
            if (api.FSEventStreamStart(stream)) {
                started.complete(loop);
                api.CFRunLoopRun();
                api.FSEventStreamStop(stream);
            }
            api.FSEventStreamInvalidate(stream);
            api.FSEventStreamRelease(stream);
            started.completeExceptionally(new IOException("the system refused the stream"));
        } catch (LinkageError | RuntimeException e) {
            started.completeExceptionally(e);
        }
    }
}
