package dev.hearth.watcher;

import dev.hearth.protocol.files.FilePaths;
import dev.hearth.watcher.FolderEvents.Event;
import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Folder events on macOS and Windows, where one subscription covers a whole tree. On Windows that matters, because a
 * handle on a folder keeps every folder above it from being renamed. A tree starts at the outermost folder that looks
 * like a project. The few folders above it are left to polling, as their trees hold the whole machine's traffic.
 */
final class TreeEvents implements FolderEvents {
    private static final List<String> PROJECT_MARKS = List.of("package.json", "index.html", ".git");

    private final Trees source;
    private final Consumer<List<Event>> listener;
    private final Map<Path, Tree> trees = new HashMap<>();

    /** Events name a folder by its real path, in the disk's own letter case. The watcher may know it by several. */
    private final Map<String, List<Path>> byRealPath = new HashMap<>();

    private final Map<Path, String> realPaths = new HashMap<>();

    /** The system's way to hear of everything below a folder. Lost events are an overflow of the root. */
    interface Trees {
        Closeable watch(Path root, Consumer<List<Event>> listener) throws IOException;
    }

    private record Tree(Path root, @Nullable Stamp stamp, Closeable subscription) {}

    TreeEvents(Trees source, Consumer<List<Event>> listener) {
        this.source = source;
        this.listener = listener;
    }

    @Override
    public void add(Path folder) throws IOException {
        Path real = folder.toRealPath();
        Tree own = trees.get(folder);
        if (own != null && !(own.root().equals(real) && Stamp.same(own.stamp(), Stamp.of(real)))) {
            remove(folder);
        }
        if (trees.values().stream().noneMatch(tree -> real.startsWith(tree.root()))) {
            if (!isProject(real)) {
                throw new NotCoveredException();
            }
            trees.put(folder, new Tree(real, Stamp.of(real), source.watch(real, this::hear)));
        }
        route(folder, FilePaths.fold(real.toString()));
    }

    @Override
    public void remove(Path folder) {
        route(folder, null);
        Tree tree = trees.remove(folder);
        if (tree != null) {
            try {
                tree.subscription().close();
            } catch (IOException gone) {
                // The folder has gone, and its subscription with it.
            }
        }
    }

    @Override
    public boolean ignoresCase() {
        return true;
    }

    @Override
    public void close() {
        Set.copyOf(trees.keySet()).forEach(this::remove);
    }

    private static boolean isProject(Path folder) {
        return folder.getParent() != null
                && !folder.toString().equals(System.getProperty("user.home"))
                && !Disk.isInPackages(folder)
                && PROJECT_MARKS.stream().map(folder::resolve).anyMatch(Disk::exists);
    }

    private synchronized void route(Path folder, @Nullable String real) {
        String before = real == null ? realPaths.remove(folder) : realPaths.put(folder, real);
        if (before != null) {
            byRealPath.computeIfPresent(before, (key, all) -> all.remove(folder) && all.isEmpty() ? null : all);
        }
        if (real != null) {
            byRealPath.computeIfAbsent(real, key -> new ArrayList<>(1)).add(folder);
        }
    }

    private void hear(List<Event> events) {
        List<Event> wanted = translate(events);
        if (!wanted.isEmpty()) {
            listener.accept(wanted);
        }
    }

    private synchronized List<Event> translate(List<Event> events) {
        return events.stream().flatMap(this::translate).toList();
    }

    private Stream<Event> translate(Event event) {
        if (event.type() == Type.OVERFLOW) {
            String root = FilePaths.fold(event.path().toString());
            return realPaths.entrySet().stream()
                    .filter(folder -> folder.getValue().startsWith(root))
                    .map(folder -> new Event(folder.getKey(), Type.OVERFLOW));
        }
        String name = String.valueOf(event.path().getFileName());
        return byRealPath
                .getOrDefault(FilePaths.fold(String.valueOf(event.path().getParent())), List.of())
                .stream()
                .map(folder -> new Event(folder.resolve(name), event.type()));
    }
}
