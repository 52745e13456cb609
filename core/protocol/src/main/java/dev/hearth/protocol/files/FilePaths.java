package dev.hearth.protocol.files;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Objects;

/** Paths as text with forward slashes, which is how module ids, cache entries and messages spell them everywhere. */
public final class FilePaths {
    private FilePaths() {}

    public static String slashed(Path path) {
        String text = path.toString();
        return path.getFileSystem().getSeparator().equals("/") ? text : text.replace('\\', '/');
    }

    /** Starts with {@code ../} for a path above the root. A path on another drive stays absolute. */
    public static String relative(Path root, Path path) {
        String base = slashed(root);
        String text = slashed(path);
        if (text.length() > base.length() && text.startsWith(base) && text.charAt(base.length()) == '/') {
            return text.substring(base.length() + 1);
        }
        return Objects.equals(root.getRoot(), path.getRoot()) ? slashed(root.relativize(path)) : text;
    }

    /** In lower case and without the dot; empty if the last name has none. */
    public static String extension(String path) {
        int dot = path.lastIndexOf('.');
        return dot > path.lastIndexOf('/') ? path.substring(dot + 1).toLowerCase(Locale.ROOT) : "";
    }

    /** Gives the same text for all spellings that macOS or Windows may take for one name. */
    public static String fold(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) > 127) {
                return Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
            }
        }
        return name.toLowerCase(Locale.ROOT);
    }

    public static Path folderOf(Path file) {
        return requireNonNullElse(file.getParent(), file);
    }
}
