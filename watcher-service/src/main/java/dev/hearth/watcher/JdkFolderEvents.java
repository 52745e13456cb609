package dev.hearth.watcher;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;

import java.io.IOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Events from the JDK's watch service, a folder at a time: inotify on Linux. */
final class JdkFolderEvents implements FolderEvents {
    private final WatchService service = FileSystems.getDefault().newWatchService();
    private final Map<Path, WatchKey> keys = new HashMap<>();

    /** A key belongs to a folder itself, which links and renames can give several paths. */
    private final Map<WatchKey, List<Path>> folders = new HashMap<>();

    JdkFolderEvents(Consumer<List<Event>> listener) throws IOException {
        var thread = new Thread(() -> deliver(listener), "hearth-file-events");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public synchronized void add(Path folder) throws IOException {
        WatchKey key = folder.register(service, ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY);
        if (!key.equals(keys.get(folder))) {
            remove(folder);
            keys.put(folder, key);
            folders.computeIfAbsent(key, unused -> new ArrayList<>(1)).add(folder);
        }
    }

    @Override
    public synchronized void remove(Path folder) {
        WatchKey key = keys.remove(folder);
        List<Path> sharing = folders.get(key);
        if (key != null && sharing != null && sharing.remove(folder) && sharing.isEmpty()) {
            folders.remove(key);
            key.cancel();
        }
    }

    @Override
    public void close() throws IOException {
        service.close();
    }

    private void deliver(Consumer<List<Event>> listener) {
        try {
            while (true) {
                listener.accept(drain(service.take()));
            }
        } catch (InterruptedException | ClosedWatchServiceException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized List<Event> drain(WatchKey key) {
        List<WatchEvent<?>> notices = key.pollEvents();
        boolean alive = key.reset();
        List<Event> events = new ArrayList<>();
        for (Path folder : folders.getOrDefault(key, List.of())) {
            for (WatchEvent<?> notice : notices) {
                events.add(
                        notice.context() instanceof Path name
                                ? new Event(
                                        folder.resolve(name),
                                        notice.kind().equals(ENTRY_MODIFY) ? Type.WRITTEN : Type.RENAMED)
                                : new Event(folder, Type.OVERFLOW));
            }
            if (!alive) {
                events.add(new Event(folder, Type.RENAMED));
            }
        }
        return events;
    }
}
