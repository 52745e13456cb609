package dev.hearth.watcher;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.files.FilePaths;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes down what the watcher has last seen at every path, so that a later run can tell without reading a file whether
 * all is still the same. The stamps are those of the last report, never fresh ones: a change that no event told of must
 * spoil the snapshot too.
 */
final class Snapshots {
    /** With this many missing paths in a folder, one listing is cheaper than asking for each. */
    static final int LISTING_PAYS_FROM = 64;

    private static final long MISSING = 0;
    private static final long UNLISTED = 0;
    private static final int DEEPEST = 4096;

    private final ByteWriter out = new ByteWriter();
    private final long now = System.currentTimeMillis();
    private boolean isCertain = true;

    private Snapshots() {}

    /** Empty if a file is so new that it could change again without its stamp showing it. */
    static Bytes take(List<WatchedPath> tops) {
        var snapshot = new Snapshots();
        snapshot.out.list(tops, top -> snapshot.write(top, top.path.toString()));
        return snapshot.isCertain ? Bytes.wrap(snapshot.out.toByteArray()) : Bytes.EMPTY;
    }

    static boolean stillHolds(Bytes snapshot) {
        return stillHolds(snapshot, FileSystems.getDefault());
    }

    static boolean stillHolds(Bytes snapshot, FileSystem system) {
        try {
            return childrenHold(new ByteReader(snapshot.array()), system.getPath(""), 0);
        } catch (MalformedDataException | InvalidPathException damaged) {
            return false;
        }
    }

    private void write(WatchedPath node, String name) {
        Stamp stamp = node.stamp;
        out.text(name).number(fingerprintOf(node.path, stamp));
        if (stamp == null || !stamp.folder()) {
            isCertain &= stamp == null || !stamp.mayHaveChangedSince(now);
            return;
        }
        out.number(node.names == null ? UNLISTED : fingerprintOf(node.names));
        out.list(
                node.children.stream().filter(child -> child.stamp == null).toList(), child -> out.text(nameOf(child)));
        out.list(
                node.children.stream().filter(child -> child.stamp != null).toList(),
                child -> write(child, nameOf(child)));
    }

    private static boolean childrenHold(ByteReader in, Path folder, int depth) {
        for (long left = in.number(); left > 0; left--) {
            Path path = folder.resolve(in.text());
            Stamp stamp = Stamp.of(path);
            if (in.number() != fingerprintOf(path, stamp) || depth > DEEPEST) {
                return false;
            }
            if (stamp != null && stamp.folder() && !(namesHold(in, path) && childrenHold(in, path, depth + 1))) {
                return false;
            }
        }
        return true;
    }

    private static boolean namesHold(ByteReader in, Path folder) {
        long listing = in.number();
        List<String> missing = in.list(in::text);
        boolean lists = listing != UNLISTED || missing.size() >= LISTING_PAYS_FROM;
        Set<String> names = lists ? Disk.namesIn(folder) : null;
        Set<String> folded = names == null ? null : Disk.fold(names);
        for (String name : missing) {
            if ((folded == null || folded.contains(FilePaths.fold(name))) && Disk.exists(folder.resolve(name))) {
                return false;
            }
        }
        return listing == UNLISTED || listing == fingerprintOf(requireNonNull(names));
    }

    static String nameOf(WatchedPath node) {
        return String.valueOf(node.path.getFileName());
    }

    /** Without a change time, as on Windows, a program can hide an edit from the stamp. So the content counts too. */
    static long fingerprintOf(Path path, @Nullable Stamp stamp) {
        if (stamp == null || stamp.folder() || Disk.hasChangeTimes(path)) {
            return fingerprintOf(stamp);
        }
        try (var in = new CheckedInputStream(Files.newInputStream(path), new CRC32C())) {
            in.transferTo(OutputStream.nullOutputStream());
            return mix(fingerprintOf(stamp), in.getChecksum().getValue());
        } catch (IOException unreadable) {
            // No later look can give this again.
            return System.nanoTime();
        }
    }

    private static long fingerprintOf(@Nullable Stamp stamp) {
        if (stamp == null) {
            return MISSING;
        }
        long kind = mix(fingerprintOf(stamp.identity()), (stamp.folder() ? 2 : 0) + (stamp.link() ? 1 : 0));
        return stamp.folder() ? kind : mix(mix(mix(kind, stamp.size()), stamp.modifiedNanos()), stamp.changedNanos());
    }

    /** A sum, as a folder lists its names in any order. */
    static long fingerprintOf(Set<String> names) {
        long sum = 1;
        for (String name : names) {
            sum += fingerprintOf(name);
        }
        return sum;
    }

    private static long fingerprintOf(String text) {
        long hash = text.length();
        for (int i = 0; i < text.length(); i++) {
            hash = mix(hash, text.charAt(i));
        }
        return hash;
    }

    private static long mix(long hash, long value) {
        long product = (hash + value + 1) * 0x9E3779B97F4A7C15L;
        return product ^ (product >>> 29);
    }
}
