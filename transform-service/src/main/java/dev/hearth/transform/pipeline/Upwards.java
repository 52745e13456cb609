package dev.hearth.transform.pipeline;

import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A path that stands for one name in a folder and in every folder above it. A search that found nothing is recorded so,
 * as the paths that it really tried depend on how deep the checkout lies.
 */
public final class Upwards {
    private static final String MARK = "(and above)";

    private Upwards() {}

    public static Path of(Path folder, String name) {
        return folder.resolve(MARK).resolve(name);
    }

    static boolean isPattern(Path path) {
        return path.toString().contains(MARK);
    }

    /** Any other path stands for itself. */
    static Stream<Path> expand(Path path) {
        Path mark = path;
        while (mark != null && !mark.endsWith(MARK)) {
            mark = mark.getParent();
        }
        if (mark == null) {
            return Stream.of(path);
        }
        Path name = mark.relativize(path);
        return Stream.iterate(mark.getParent(), Objects::nonNull, Path::getParent)
                .map(folder -> folder.resolve(name));
    }
}
