package dev.hearth.protocol.settings;

import java.util.List;

/**
 * How files are watched.
 *
 * @param pollMillis 0 for native events
 * @param ignored globs over absolute paths
 */
public record WatchSettings(int pollMillis, List<String> ignored, List<TextPattern> ignoredPatterns) {
    public static final WatchSettings DEFAULTS = new WatchSettings(0, List.of(), List.of());
}
