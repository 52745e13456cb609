package dev.hearth.protocol.settings;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How files are watched.
 *
 * @param pollMillis 0 for native events
 * @param ignored globs over absolute paths; what one with a leading {@code !} matches is never ignored
 * @param ignoredByFunctions null unless the config has functions that decide
 */
public record WatchSettings(
        int pollMillis,
        List<String> ignored,
        List<TextPattern> ignoredPatterns,
        @Nullable Functions ignoredByFunctions) {
    public static final WatchSettings DEFAULTS = new WatchSettings(0, List.of(), List.of());

    public WatchSettings(int pollMillis, List<String> ignored, List<TextPattern> ignoredPatterns) {
        this(pollMillis, ignored, ignoredPatterns, null);
    }

    public boolean ignoresNothing() {
        return ignored.isEmpty() && ignoredPatterns.isEmpty() && ignoredByFunctions == null;
    }

    /** Handles for {@code ConfigMessages.CALL}. Each is asked about a path, and about its folders below the root. */
    public record Functions(Path root, List<String> handles) {}
}
