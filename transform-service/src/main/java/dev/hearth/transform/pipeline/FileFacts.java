package dev.hearth.transform.pipeline;

import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.PathStates;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What the disk holds, as cache entries record it. Each answer is remembered for one epoch. */
final class FileFacts {
    /** A file's clock can lag the system's by a scheduler tick. */
    private static final long CLOCK_SLACK_MS = 20;

    private final Path root;
    private final Map<FileFact.Kind, Map<Path, String>> known = new java.util.EnumMap<>(FileFact.Kind.class);

    FileFacts(Path root) {
        this.root = root;
    }

    /** Sorted, so that the same reads always give the same key. */
    List<FileFact> observe(Map<Path, FileFact.Kind> reads, boolean afresh) {
        var facts = new TreeMap<String, FileFact>();
        reads.forEach((path, kind) -> {
            Map<Path, String> states = known.computeIfAbsent(kind, unused -> new HashMap<>());
            if (afresh) {
                states.remove(path);
            }
            String name = FilePaths.relative(root, path);
            facts.put(name, new FileFact(name, kind, states.computeIfAbsent(path, unused -> look(path, kind))));
        });
        return List.copyOf(facts.values());
    }

    /** The same facts as they stand here. A name that climbs past the top of this disk stays as it was written. */
    List<FileFact> restate(List<FileFact> stored) {
        List<FileFact> facts = new ArrayList<>(stored.size());
        for (FileFact fact : stored) {
            String state = known.computeIfAbsent(fact.kind(), unused -> new HashMap<>())
                    .computeIfAbsent(root.resolve(fact.path()).normalize(), path -> look(path, fact.kind()));
            facts.add(new FileFact(fact.path(), fact.kind(), state));
        }
        return facts;
    }

    /** @throws InvalidPathException for an entry with a path that this system cannot have */
    Map<Path, FileFact.Kind> pathsOf(List<FileFact> facts) {
        Map<Path, FileFact.Kind> reads = new LinkedHashMap<>();
        for (FileFact fact : facts) {
            reads.put(root.resolve(fact.path()).normalize(), fact.kind());
        }
        return reads;
    }

    /** If so, a compiler may have read another version of the file than the one that would be recorded. */
    static boolean changedSince(Path path, long millis) {
        try {
            boolean hasChangeTime =
                    path.getFileSystem().supportedFileAttributeViews().contains("unix");
            var time = (FileTime) Files.getAttribute(path, hasChangeTime ? "unix:ctime" : "lastModifiedTime");
            return time.toMillis() >= millis - CLOCK_SLACK_MS;
        } catch (IOException missing) {
            return false;
        }
    }

    private static String look(Path path, FileFact.Kind kind) {
        if (kind == FileFact.Kind.EXISTENCE && Upwards.isPattern(path)) {
            return Upwards.expand(path).anyMatch(Files::exists) ? "present" : FileFact.MISSING;
        }
        return kind.stateOf(path, PathStates.FOR_ENTRY);
    }
}
