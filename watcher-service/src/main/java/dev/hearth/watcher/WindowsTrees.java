package dev.hearth.watcher;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;

import dev.hearth.watcher.FolderEvents.Event;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Watches a tree with one ReadDirectoryChangesW, through the JDK's watch service. */
final class WindowsTrees {
    private WindowsTrees() {}

    static Closeable watch(Path root, Consumer<List<Event>> listener) throws IOException {
        WatchService service = root.getFileSystem().newWatchService();
        try {
            root.register(service, new WatchEvent.Kind<?>[] {ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY}, fileTree());
        } catch (IOException | ReflectiveOperationException | UnsupportedOperationException e) {
            service.close();
            throw new IOException(e.toString(), e);
        }
        var thread = new Thread(() -> deliver(service, root, listener), "hearth-file-events");
        thread.setDaemon(true);
        thread.start();
        return service;
    }

    /** It is found by name, because javac has a warning for this package that nothing can silence. */
    private static WatchEvent.Modifier fileTree() throws ReflectiveOperationException {
        return (WatchEvent.Modifier) Class.forName("com.sun.nio.file.ExtendedWatchEventModifier")
                .getField("FILE_TREE")
                .get(null);
    }

    private static void deliver(WatchService service, Path root, Consumer<List<Event>> listener) {
        try {
            while (true) {
                WatchKey key = service.take();
                List<Event> events = new ArrayList<>();
                for (WatchEvent<?> notice : key.pollEvents()) {
                    FolderEvents.Type type =
                            notice.kind().equals(ENTRY_MODIFY) ? FolderEvents.Type.WRITTEN : FolderEvents.Type.RENAMED;
                    events.add(
                            notice.context() instanceof Path inside
                                    ? new Event(root.resolve(inside), type)
                                    : new Event(root, FolderEvents.Type.OVERFLOW));
                }
                if (!key.reset()) {
                    events.add(new Event(root, FolderEvents.Type.OVERFLOW));
                }
                listener.accept(events);
            }
        } catch (InterruptedException | ClosedWatchServiceException closed) {
            Thread.currentThread().interrupt();
        }
    }
}
