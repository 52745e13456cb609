package dev.hearth.watcher;

import dev.hearth.protocol.diagnostic.Terminal;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps each watched folder under native events where it can, and on the list to poll where it can't. */
final class Subscriptions {
    private final FolderEvents.Source source;
    private final Consumer<List<FolderEvents.Event>> listener;
    private final Terminal terminal;
    private final Set<WatchedPath> polled = new LinkedHashSet<>();
    private @Nullable FolderEvents events;
    private boolean pollAll;
    private boolean warned;

    Subscriptions(FolderEvents.Source source, Consumer<List<FolderEvents.Event>> listener, Terminal terminal) {
        this.source = source;
        this.listener = listener;
        this.terminal = terminal;
    }

    /** Returns whether that is a change, after which every folder must be subscribed anew. */
    boolean setPollAll(boolean wanted) {
        boolean changed = pollAll != wanted;
        pollAll = wanted;
        return changed;
    }

    List<WatchedPath> polled() {
        return List.copyOf(polled);
    }

    boolean ignoresCase() {
        return events != null && events.ignoresCase();
    }

    boolean anyPolled() {
        return !polled.isEmpty();
    }

    void subscribe(WatchedPath folder) {
        if (folder.isFolder() && !pollAll && listen(folder)) {
            folder.heardSinceMillis = System.currentTimeMillis();
            polled.remove(folder);
        } else {
            folder.heardSinceMillis = Long.MAX_VALUE;
            if (events != null) {
                events.remove(folder.path);
            }
            if (folder.isFolder()) {
                polled.add(folder);
            } else {
                polled.remove(folder);
            }
        }
        folder.subscribed = true;
    }

    private boolean listen(WatchedPath folder) {
        try {
            if (events == null) {
                events = source.open(listener);
            }
            events.add(folder.path);
            return true;
        } catch (FolderEvents.NotCoveredException
                | NoSuchFileException
                | java.nio.file.AccessDeniedException
                | java.nio.file.NotDirectoryException e) {
            return false;
        } catch (IOException e) {
            if (!warned) {
                warned = true;
                terminal.warn("cannot watch " + folder.path + " (" + e.getMessage() + "), so some folders are polled "
                        + "and edits there show later. On Linux, raise fs.inotify.max_user_watches "
                        + "and fs.inotify.max_user_instances.");
            }
            return false;
        }
    }

    void close() {
        try {
            if (events != null) {
                events.close();
            }
        } catch (IOException e) {
            terminal.warn("cannot stop watching files: " + e.getMessage());
        }
    }
}
