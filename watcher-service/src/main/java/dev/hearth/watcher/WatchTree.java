package dev.hearth.watcher;

import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.watch.WatchMessages.Change;
import dev.hearth.protocol.watch.WatchMessages.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The watched paths and every folder above them. Because those folders are watched too, a path that is missing, or
 * whose folder is removed, renamed or relinked at any level, is heard of from the level above.
 */
final class WatchTree {
    /** With more new paths than this in one folder, one listing is cheaper than asking for each. */
    private static final int LISTING_PAYS_FROM = 64;

    private static final int RENAMES_REMEMBERED = 4096;

    private final Map<Path, WatchedPath> paths = new HashMap<>();
    private final Subscriptions subscriptions;

    /** When names that nobody had asked for came or went, oldest first. */
    private final Map<Path, Long> renames = new LinkedHashMap<>();

    private long renamesForgottenMillis;

    WatchTree(Subscriptions subscriptions) {
        this.subscriptions = subscriptions;
    }

    @Nullable
    WatchedPath get(@Nullable Path path) {
        return paths.get(path);
    }

    /** Gives the watched paths in the same folder whose names differ from this one in letter case alone. */
    List<Path> otherSpellings(Path path) {
        WatchedPath folder = paths.get(path.getParent());
        String name = Disk.foldedName(path);
        return folder == null
                ? List.of()
                : folder.children.stream()
                        .map(child -> child.path)
                        .filter(other ->
                                !other.equals(path) && Disk.foldedName(other).equals(name))
                        .toList();
    }

    List<WatchedPath> tops() {
        return paths.values().stream().filter(node -> node.parent == null).toList();
    }

    /**
     * Adds paths, and returns those of them that may have changed since they were read. Readers ask in any order, so a
     * path that is watched already is checked again for one who read it earlier than those before.
     */
    List<Change> add(Reads reads, Predicate<Path> ignored, long sinceMillis) {
        var addition = new Addition(sinceMillis);
        for (Path file : reads.files()) {
            WatchedPath known = paths.get(file);
            boolean isCovered = known != null && known.wanted && known.wantedSinceMillis <= sinceMillis;
            if (!isCovered && !ignored.test(file)) {
                addition.addFile(file);
            }
        }
        for (Path folder : reads.folders()) {
            WatchedPath known = paths.get(folder);
            boolean isCovered = known != null && known.names != null && known.namesWantedSinceMillis <= sinceMillis;
            if (!isCovered && !ignored.test(folder)) {
                addition.addFolder(folder);
            }
        }
        return addition.changes;
    }

    void rememberRename(Path path) {
        renames.remove(path);
        renames.put(path, System.currentTimeMillis());
        if (renames.size() > RENAMES_REMEMBERED) {
            Iterator<Long> oldest = renames.values().iterator();
            renamesForgottenMillis = Math.max(renamesForgottenMillis, oldest.next());
            oldest.remove();
        }
    }

    void forgetRenames() {
        renamesForgottenMillis = System.currentTimeMillis();
    }

    /**
     * Looks at a path again, and below it if it is or was a folder.
     *
     * @param touched whether an event named it, which is believed even if two writes in one tick left one stamp
     */
    void refresh(WatchedPath node, boolean touched, Map<Path, Kind> changes) {
        Stamp before = node.stamp;
        Stamp now = node.parent == null || node.parent.isFolder() ? Stamp.of(node.path) : null;
        node.stamp = now;
        if (node.subscribed) {
            subscriptions.subscribe(node);
        }
        boolean differs = !Stamp.same(before, now) || node.isInDoubt;
        boolean stillFolder = isPlainFolder(before) && isPlainFolder(now) && !node.isInDoubt;
        node.isInDoubt = false;
        if ((node.wanted || node.names != null) && (differs || touched) && !stillFolder) {
            changes.putIfAbsent(node.path, now == null ? Kind.DELETED : before == null ? Kind.CREATED : Kind.EDITED);
        }
        followLink(node);
        refreshNames(node, changes);
        if (differs || touched) {
            for (WatchedPath link : List.copyOf(node.links)) {
                refresh(link, touched, changes);
            }
        }
        if (before != null || now != null) {
            for (WatchedPath child : List.copyOf(node.children)) {
                refresh(child, false, changes);
            }
        }
    }

    private static boolean isPlainFolder(@Nullable Stamp stamp) {
        return stamp != null && stamp.folder() && !stamp.link();
    }

    void refreshNames(WatchedPath folder, Map<Path, Kind> changes) {
        if (folder.names != null) {
            Set<String> names = folder.listNames();
            if (!names.equals(folder.names)) {
                folder.names = names;
                changes.putIfAbsent(folder.path, Kind.EDITED);
            }
        }
    }

    /** Writing to a linked file makes no event in the link's own folder. */
    private void followLink(WatchedPath node) {
        if (node.wanted && node.stamp != null && node.stamp.link() && !node.stamp.folder()) {
            try {
                Path real = node.path.toRealPath();
                WatchedPath target = real.equals(node.path) ? null : new Addition(Long.MAX_VALUE).node(real);
                if (target != null && !node.links.contains(target)) {
                    target.addLink(node);
                }
            } catch (IOException gone) {
                node.stamp = null;
            }
        }
    }

    /** One request's worth of new paths. A folder is subscribed before anything in it is looked at. */
    private final class Addition {
        private final long sinceMillis;
        private final List<Change> changes = new ArrayList<>();
        private final Map<WatchedPath, Survey> surveys = new HashMap<>();

        Addition(long sinceMillis) {
            this.sinceMillis = sinceMillis;
        }

        void addFile(Path file) {
            WatchedPath node = node(file);
            node.wanted = true;
            node.wantedSinceMillis = sinceMillis;
            followLink(node);
            Stamp stamp = node.stamp;
            if (stamp == null) {
                reportIfLost(node);
            } else if (isInMovedFolder(node)
                    || (stamp.mayHaveChangedSince(sinceMillis) && (!stamp.folder() || mayBeNewName(node, node)))) {
                changes.add(new Change(file, Kind.EDITED));
            }
        }

        void addFolder(Path folder) {
            WatchedPath node = node(folder);
            subscribe(node);
            node.names = node.listNames();
            node.namesWantedSinceMillis = sinceMillis;
            if (node.stamp == null) {
                reportIfLost(node);
            } else if (survey(node).changed || isInMovedFolder(node)) {
                changes.add(new Change(folder, Kind.EDITED));
            }
        }

        WatchedPath node(Path path) {
            WatchedPath node = paths.get(path);
            if (node == null) {
                Path above = path.getParent();
                WatchedPath parent = above == null ? null : node(above);
                node = new WatchedPath(path, parent);
                if (parent != null) {
                    subscribe(parent);
                }
                if (parent == null || (parent.isFolder() && survey(parent).mayHold(path))) {
                    node.stamp = Stamp.of(path);
                }
                paths.put(path, node);
            }
            return node;
        }

        private void subscribe(WatchedPath folder) {
            if (!folder.subscribed) {
                subscriptions.subscribe(folder);
            }
        }

        private void reportIfLost(WatchedPath missing) {
            WatchedPath top = missing;
            while (top.parent != null && top.parent.stamp == null) {
                top = top.parent;
            }
            if (isInMovedFolder(top) || mayBeNewName(top, missing)) {
                changes.add(new Change(missing.path, Kind.DELETED));
            }
        }

        /** Moving a folder into place changes every file in it, and the stamp of none. */
        private boolean isInMovedFolder(WatchedPath node) {
            WatchedPath folder = node.parent;
            return folder != null && (survey(folder).moved || isInMovedFolder(folder));
        }

        /** Whether the name may have come or gone since {@code read}, which is at or below it, was read. */
        private boolean mayBeNewName(WatchedPath node, WatchedPath read) {
            WatchedPath folder = node.parent;
            if (folder == null || !survey(folder).changed) {
                return false;
            }
            boolean heardAll = folder.heardSinceMillis < sinceMillis && renamesForgottenMillis < sinceMillis;
            if (!heardAll || renames.getOrDefault(node.path, 0L) >= sinceMillis) {
                return true;
            }
            // Its event may still be on the way.
            node.trust(read);
            return false;
        }

        private Survey survey(WatchedPath folder) {
            return surveys.computeIfAbsent(folder, unused -> new Survey(folder, sinceMillis));
        }
    }

    /** What one request has learnt about a folder. */
    private static final class Survey {
        private final WatchedPath folder;
        private final boolean changed;
        private final boolean moved;
        private int asked;
        private @Nullable Set<String> names;

        Survey(WatchedPath folder, long sinceMillis) {
            this.folder = folder;
            Stamp now = Stamp.of(folder.path.resolve("."));
            this.changed = now == null || now.mayHaveChangedSince(sinceMillis);
            this.moved = now != null && now.mayHaveMovedSince(sinceMillis);
        }

        boolean mayHold(Path path) {
            if (++asked == LISTING_PAYS_FROM && Files.isReadable(folder.path)) {
                names = Disk.fold(folder.listNames());
            }
            return names == null || names.contains(Disk.foldedName(path));
        }
    }
}
