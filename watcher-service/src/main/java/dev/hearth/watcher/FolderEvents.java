package dev.hearth.watcher;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** The operating system's notices about what happens directly in a folder. */
interface FolderEvents extends AutoCloseable {
    /** What a notice says. */
    enum Type {
        WRITTEN,
        /** The name came, went, or now means another file. */
        RENAMED,
        /** Notices about this folder were lost. */
        OVERFLOW
    }

    record Event(Path path, Type type) {}

    /** The folder is better polled, and that is no fault. */
    final class NotCoveredException extends IOException {
        private static final long serialVersionUID = 1L;
    }

    /** Starts delivering to a listener, on any thread. */
    interface Source {
        FolderEvents open(Consumer<List<Event>> listener) throws IOException;
    }

    static FolderEvents open(Consumer<List<Event>> listener) throws IOException {
        String system = System.getProperty("os.name");
        if (system.startsWith("Mac")) {
            return new TreeEvents((root, heard) -> new FsEventStream(root, heard).start(), listener);
        }
        return system.startsWith("Windows")
                ? new TreeEvents(WindowsTrees::watch, listener)
                : new JdkFolderEvents(listener);
    }

    /** Tells whether an event may spell a name in another letter case than the watcher was asked for. */
    default boolean ignoresCase() {
        return false;
    }

    /** Watches the folder that is at this path now, in place of any that was there before. */
    void add(Path folder) throws IOException;

    void remove(Path folder);

    @Override
    void close() throws IOException;
}
