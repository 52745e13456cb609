package dev.hearth.protocol.settings;

import java.util.List;

/**
 * Vite's {@code optimizeDeps}.
 *
 * @param include specifiers to bundle even if no import of them is found
 * @param exclude packages to serve file by file, as source
 * @param entries globs, relative to the root, of further files whose imports are searched for packages
 */
public record PackageSettings(List<String> include, List<String> exclude, List<String> entries, boolean force) {
    public static final PackageSettings DEFAULTS = new PackageSettings(List.of(), List.of(), List.of(), false);
}
