package dev.hearth.watcher;

import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.watch.WatchMessages.Change;
import dev.hearth.protocol.watch.WatchMessages.Kind;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/**
 * What the watcher has last seen at every path, written so that a later run can list what has changed since. As in
 * {@link Snapshots}, the stamps are those of the last report. A path that cannot be vouched for always counts as
 * changed.
 */
final class Inventory {
    private static final long UNCERTAIN = 1;
    private static final int DEEPEST = 4096;

    private final ByteReader in;
    private final List<Change> changes = new ArrayList<>();

    private Inventory(Bytes written) {
        this.in = new ByteReader(written.array());
    }

    static Bytes take(List<WatchedPath> tops, Collection<Path> ignored) {
        var out = new ByteWriter();
        long now = System.currentTimeMillis();
        out.list(tops, top -> write(out.text(top.path.toString()), top, now));
        return Bytes.wrap(out.list(ignored, path -> out.text(path.toString())).toByteArray());
    }

    /** @throws MalformedDataException if it is damaged */
    static List<Change> changesSince(Bytes written) {
        var inventory = new Inventory(written);
        inventory.checkChildren(Path.of(""), 0);
        inventory
                .in
                .list(inventory.in::text)
                .forEach(path -> inventory.changes.add(new Change(Path.of(path), Kind.CREATED)));
        return inventory.changes;
    }

    private static void write(ByteWriter out, WatchedPath node, long now) {
        Stamp stamp = node.stamp;
        boolean isUncertain = stamp != null && !stamp.folder() && stamp.mayHaveChangedSince(now);
        out.number(isUncertain ? UNCERTAIN : Snapshots.fingerprintOf(node.path, stamp));
        out.flag(node.isFolder()).flag(node.names != null);
        if (node.names != null) {
            out.number(Snapshots.fingerprintOf(node.names));
        }
        List<String> missing = new ArrayList<>();
        List<WatchedPath> present = new ArrayList<>();
        for (WatchedPath child : node.children) {
            if (child.stamp == null && child.children.isEmpty()) {
                missing.add(Snapshots.nameOf(child));
            } else {
                present.add(child);
            }
        }
        out.list(missing, out::text).list(present, child -> write(out.text(Snapshots.nameOf(child)), child, now));
    }

    private void checkChildren(Path folder, int depth) {
        if (depth > DEEPEST) {
            throw new MalformedDataException("the folders lie too deep");
        }
        for (long left = in.number(); left > 0; left--) {
            check(folder.resolve(in.text()), depth);
        }
    }

    private void check(Path path, int depth) {
        long before = in.number();
        boolean wasFolder = in.flag();
        Stamp stamp = Stamp.of(path);
        boolean isFolder = stamp != null && stamp.folder();
        boolean namesDiffer = in.flag() && in.number() != Snapshots.fingerprintOf(Disk.namesIn(path));
        boolean isReplaced = before != Snapshots.fingerprintOf(path, stamp);
        int first = changes.size();
        if (isReplaced || namesDiffer) {
            boolean isEdit = before != 0 && wasFolder == isFolder && stamp != null && !stamp.link();
            changes.add(new Change(path, stamp == null ? Kind.DELETED : isEdit ? Kind.EDITED : Kind.CREATED));
        }
        List<String> missing = in.list(in::text);
        Set<String> names =
                isFolder && missing.size() >= Snapshots.LISTING_PAYS_FROM ? Disk.fold(Disk.namesIn(path)) : null;
        for (String name : isFolder ? missing : List.<String>of()) {
            if ((names == null || names.contains(FilePaths.fold(name))) && Disk.exists(path.resolve(name))) {
                changes.add(new Change(path.resolve(name), Kind.CREATED));
            }
        }
        checkChildren(path, depth + 1);
        if (isReplaced && stamp != null && stamp.link()) {
            // Below a link that leads elsewhere now, the same names stand for other real paths.
            changes.subList(first, changes.size()).replaceAll(change -> new Change(change.path(), Kind.CREATED));
        }
    }
}
