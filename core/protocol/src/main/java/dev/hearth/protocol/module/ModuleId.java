package dev.hearth.protocol.module;

import dev.hearth.protocol.files.FilePaths;
import java.io.File;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A module's identity.
 *
 * @param path a file's absolute real path with forward slashes, or the name of a virtual module
 * @param query without the question mark; it picks a variant such as {@code raw}
 */
public record ModuleId(String path, String query) {
    /** In a query, it keeps the text that is given for the module from plugins' hooks. */
    public static final String NO_PLUGINS = "no-plugins";
    /** In a query, it says that the given text is CSS which has been through all its steps. */
    public static final String FINISHED_STYLE = "finished-style";

    public static ModuleId of(Path file) {
        return new ModuleId(FilePaths.slashed(file), "");
    }

    /** From the single string that plugins use. */
    public static ModuleId parse(String id) {
        int mark = id.indexOf('?');
        return new ModuleId(normalised(mark < 0 ? id : id.substring(0, mark)), mark < 0 ? "" : id.substring(mark + 1));
    }

    /** On Windows, Node's path functions give a plugin backslashes, and at times a drive in lower case. */
    private static String normalised(String path) {
        boolean hasDrive = path.startsWith(":\\", 1) || (File.separatorChar == '\\' && path.startsWith(":/", 1));
        return hasDrive && Character.isLetter(path.charAt(0))
                ? Character.toUpperCase(path.charAt(0)) + path.substring(1).replace('\\', '/')
                : path;
    }

    public boolean isFile() {
        return (path.startsWith("/") || path.startsWith(":/", 1)) && path.indexOf('\0') < 0;
    }

    public Path file() {
        return Path.of(path);
    }

    public String extension() {
        return FilePaths.extension(path);
    }

    public boolean isInPackage() {
        return path.contains("/node_modules/");
    }

    public ModuleId withQuery(String newQuery) {
        return new ModuleId(path, newQuery);
    }

    public ModuleId plus(String parameter) {
        return withQuery(query.isEmpty() ? parameter : query + "&" + parameter);
    }

    public boolean has(String name) {
        return parameter(name).isPresent();
    }

    /** Present and empty for a parameter with no value. */
    public Optional<String> parameter(String name) {
        if (query.contains(name)) {
            for (String parameter : query.split("&", -1)) {
                if (parameter.equals(name) || parameter.startsWith(name + "=")) {
                    return Optional.of(parameter.substring(Math.min(parameter.length(), name.length() + 1)));
                }
            }
        }
        return Optional.empty();
    }

    /** The path as messages and cache keys spell it, with nothing of this machine in it. */
    public String relativeTo(Path root) {
        return isFile() ? FilePaths.relative(root, file()) : path.replace("\0", "");
    }

    // Written out because the generated ones cost a cold JVM milliseconds to link.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ModuleId id && path.equals(id.path) && query.equals(id.query);
    }

    @Override
    public int hashCode() {
        return 31 * path.hashCode() + query.hashCode();
    }

    @Override
    public String toString() {
        return query.isEmpty() ? path : path + "?" + query;
    }
}
