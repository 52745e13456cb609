package dev.hearth.resolver;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The paths that one answer looked at, in order and each once. */
final class Lookups {
    private final Set<Path> paths = new LinkedHashSet<>();

    void add(Path path) {
        paths.add(path);
    }

    void addAll(List<Path> more) {
        paths.addAll(more);
    }

    List<Path> toList() {
        return List.copyOf(paths);
    }
}
