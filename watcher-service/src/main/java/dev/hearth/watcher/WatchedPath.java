package dev.hearth.watcher;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A path that was asked for, or a folder above one, with what was last seen there. */
final class WatchedPath {
    final Path path;
    final @Nullable WatchedPath parent;

    /** Empty and shared until the first is added, because most paths never have any. */
    List<WatchedPath> children = List.of();

    /** Watched links that lead to this file. */
    List<WatchedPath> links = List.of();

    @Nullable
    Stamp stamp;

    /** Whether a change to the path itself is reported. */
    boolean wanted;

    /** The time of the oldest read that has been checked against the path itself. */
    long wantedSinceMillis = Long.MAX_VALUE;

    /** The names in it, if a change to those is reported. */
    @Nullable
    Set<String> names;

    long namesWantedSinceMillis = Long.MAX_VALUE;

    /** From when its events have been heard; never, if it is missing or polled. */
    long heardSinceMillis = Long.MAX_VALUE;

    boolean subscribed;

    /** Whether its stamp may be newer than what was read, so that the same stamp again proves nothing. */
    boolean isInDoubt;

    /** The paths, here or below, that passed for unchanged only because no event had told of this name. */
    private List<WatchedPath> trusted = List.of();

    WatchedPath(Path path, @Nullable WatchedPath parent) {
        this.path = path;
        this.parent = parent;
        if (parent != null) {
            parent.children = with(parent.children, this);
        }
    }

    void addLink(WatchedPath link) {
        if (!links.contains(link)) {
            links = with(links, link);
        }
    }

    void trust(WatchedPath path) {
        trusted = with(trusted, path);
    }

    /** For when an event tells of this name after all, or is lost. Gives the paths that are now in doubt. */
    List<WatchedPath> endTrust() {
        List<WatchedPath> doubted = trusted;
        trusted = List.of();
        doubted.forEach(path -> path.isInDoubt = true);
        return doubted;
    }

    boolean isFolder() {
        return stamp != null && stamp.folder();
    }

    /** A node_modules folder itself is not, so an install shows at once. */
    boolean isInPackage() {
        return parent != null && Disk.isInPackages(parent.path);
    }

    Set<String> listNames() {
        return Disk.namesIn(path);
    }

    private static List<WatchedPath> with(List<WatchedPath> list, WatchedPath added) {
        List<WatchedPath> grown = list.isEmpty() ? new ArrayList<>(2) : list;
        grown.add(added);
        return grown;
    }
}
