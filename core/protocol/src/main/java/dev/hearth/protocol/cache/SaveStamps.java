package dev.hearth.protocol.cache;

import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.files.UrlPaths;
import java.io.File;
import java.nio.file.Path;

/** Outdates saved work, such as a graph or a build, when Hearth is replaced or the cache is purged. */
public final class SaveStamps {
    private SaveStamps() {}

    /** Writes the stamp of the jar that holds the saver's class, and that of each cache's last purge. */
    public static void write(ByteWriter out, Class<?> saver, Path... cacheFolders) {
        String jar = saver.getProtectionDomain().getCodeSource().getLocation().getPath();
        stamp(out, new File(UrlPaths.decode(jar).orElse(jar)));
        for (Path folder : cacheFolders) {
            stamp(out, folder.resolve(CacheMessages.PURGE_MARK).toFile());
        }
    }

    private static void stamp(ByteWriter out, File file) {
        out.text(file.getPath()).number(file.lastModified()).number(file.length());
    }
}
