package dev.hearth.cache.hub;

import static java.util.Objects.requireNonNullElse;

import com.hazelcast.map.IMap;
import dev.hearth.cache.wire.KeyLists;
import dev.hearth.cache.wire.UsageReport;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.TextFiles;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * For each project, the keys that its recent sessions used, the latest first. It is only a guess at what a laptop will
 * need: losing it costs round trips, and nothing else.
 */
final class ProjectKeys {
    private static final String EXTENSION = ".v1";

    /** The list has room for a quarter more than the largest recent session, for what other branches use. */
    private static final double ROOM = 1.25;

    /** With each session that is smaller, so that the list shrinks when the project does. */
    private static final double DECAY = 0.98;

    /** Laptops of version 0.1.0 give these for every project with no name, so their lists would mix projects. */
    private static final Set<Digest> NAMELESS = Set.of(Digest.ofParts("project", "null"), Digest.ofParts("project"));

    /** The lease frees a lock whose release was lost in a split. */
    private static final long LOCK_SECONDS = 30;

    private final IMap<String, byte[]> lists;
    private final Path folder;
    private final Duration expiry;

    ProjectKeys(IMap<String, byte[]> lists, HubOptions options) {
        this.lists = lists;
        this.folder = options.dataDir().resolve("projects");
        this.expiry = options.expiry();
    }

    void restore() {
        for (File file : requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
            if (file.lastModified() < System.currentTimeMillis() - expiry.toMillis()) {
                file.delete();
            } else if (file.getName().endsWith(EXTENSION)) {
                TextFiles.readBytes(file.toPath(), file.getPath())
                        .ifPresent(bytes -> lists.putIfAbsent(file.getName(), bytes));
            }
        }
    }

    List<Digest> recent(Digest project) {
        byte[] bytes = NAMELESS.contains(project) ? null : lists.get(project.hex() + EXTENSION);
        try {
            return bytes == null ? List.of() : KeyLists.decode(bytes);
        } catch (MalformedDataException | DiagnosticException damaged) {
            return List.of();
        }
    }

    void note(UsageReport report) {
        if (NAMELESS.contains(report.project())) {
            return;
        }
        String name = report.project().hex() + EXTENSION;
        lists.lock(name, LOCK_SECONDS, TimeUnit.SECONDS);
        try {
            List<Digest> known = recent(report.project());
            boolean firstOfSession = report.sessionKeys() <= report.keys().size();
            double room = Math.max(report.sessionKeys() * ROOM, known.size() * (firstOfSession ? DECAY : 1));
            byte[] bytes = KeyLists.encode(Stream.concat(report.keys().stream(), known.stream())
                    .distinct()
                    .limit(Math.min(KeyLists.MAX_KEYS, (long) Math.ceil(room)))
                    .toList());
            lists.set(name, bytes);
            AtomicFiles.write(folder.resolve(name), bytes);
        } finally {
            lists.unlock(name);
        }
    }
}
