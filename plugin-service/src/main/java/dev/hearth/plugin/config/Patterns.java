package dev.hearth.plugin.config;

import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.Glob;
import dev.hearth.protocol.settings.TextPattern;
import java.nio.file.Path;

/** Turns the strings that a config allows in place of regular expressions into them. */
final class Patterns {
    private Patterns() {}

    static String quoted(String text) {
        return text.replaceAll("[\\\\^$.*+?()\\[\\]{}|]", "\\\\$0");
    }

    static TextPattern exactly(String text) {
        return new TextPattern("^" + quoted(text) + "$", "");
    }

    /** A glob is relative to the root, unless it is absolute or starts with {@code **}. */
    static String anchored(String glob, Path root) {
        boolean anywhere = glob.startsWith("**") || glob.startsWith("/") || glob.startsWith(":/", 1);
        return anywhere ? glob : Glob.escape(FilePaths.slashed(root)) + "/" + glob.replaceFirst("^\\./", "");
    }

    static TextPattern ofGlob(String glob, Path root) {
        return new TextPattern("^" + new Glob(anchored(glob, root)).regex() + "$", "s");
    }
}
