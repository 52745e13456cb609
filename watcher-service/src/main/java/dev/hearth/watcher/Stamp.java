package dev.hearth.watcher;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What can be told of a path without reading it.
 *
 * @param identity the inode, or what the system has in its place
 * @param changedNanos the later of the modification time and the change time, which no program can set back
 */
record Stamp(boolean folder, boolean link, String identity, long size, long modifiedNanos, long changedNanos) {
    /** A kernel stamps files from a clock that may be one tick behind. */
    private static final long TICK_MILLIS = 10;

    private static final long COARSE_TICK_MILLIS = 2000;

    /** A file system may read its clock once for each of the two times that it sets. */
    private static final long SAME_MOMENT_NANOS = 1_000_000;

    /** Null if nothing is there. A link is described by what it leads to. */
    static @Nullable Stamp of(Path path) {
        if (!Disk.exists(path)) {
            return null;
        }
        try {
            Stamp own = read(path, LinkOption.NOFOLLOW_LINKS);
            if (!own.link) {
                return own;
            }
            Stamp target = read(path);
            long changed = target.folder ? own.changedNanos : Math.max(own.changedNanos, target.changedNanos);
            return new Stamp(target.folder, true, target.identity, target.size, target.modifiedNanos, changed);
        } catch (IOException gone) {
            return null;
        }
    }

    private static Stamp read(Path path, LinkOption... options) throws IOException {
        if (!Disk.hasChangeTimes(path)) {
            var basic = Files.readAttributes(path, BasicFileAttributes.class, options);
            long modified = nanos(basic.lastModifiedTime());
            long created = nanos(basic.creationTime());
            boolean link = basic.isSymbolicLink() || basic.isOther();
            return new Stamp(
                    basic.isDirectory(),
                    link,
                    String.valueOf(requireNonNullElse(basic.fileKey(), created)),
                    basic.size(),
                    modified,
                    Math.max(modified, created));
        }
        var unix =
                Files.readAttributes(path, "unix:isDirectory,isSymbolicLink,ino,size,lastModifiedTime,ctime", options);
        return new Stamp(
                Boolean.TRUE.equals(unix.get("isDirectory")),
                Boolean.TRUE.equals(unix.get("isSymbolicLink")),
                String.valueOf(unix.get("ino")),
                (Long) requireNonNull(unix.get("size")),
                nanos((FileTime) requireNonNull(unix.get("lastModifiedTime"))),
                nanos((FileTime) requireNonNull(unix.get("ctime"))));
    }

    private static long nanos(FileTime time) {
        return time.to(TimeUnit.NANOSECONDS);
    }

    boolean mayHaveChangedSince(long millis) {
        long tick = changedNanos % 1_000_000_000 == 0 ? COARSE_TICK_MILLIS : TICK_MILLIS;
        return changedNanos / 1_000_000 + tick >= millis;
    }

    /** A rename sets the change time alone, where a new name in a folder sets the modification time too. */
    boolean mayHaveMovedSince(long millis) {
        return Math.abs(changedNanos - modifiedNanos) >= SAME_MOMENT_NANOS && mayHaveChangedSince(millis);
    }

    static boolean same(@Nullable Stamp one, @Nullable Stamp other) {
        return one == null ? other == null : other != null && one.sameAs(other);
    }

    /** What happens inside a folder leaves it the same folder. */
    private boolean sameAs(Stamp other) {
        return folder == other.folder
                && link == other.link
                && identity.equals(other.identity)
                && (folder
                        || (size == other.size
                                && modifiedNanos == other.modifiedNanos
                                && changedNanos == other.changedNanos));
    }
}
