package dev.hearth.protocol.settings;

import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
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

    /** Whether a module is a package's script that belongs in a bundle. */
    public boolean bundles(ModuleId id) {
        if (!id.isInPackage() || !id.query().isEmpty() || !FileKinds.SCRIPTS.contains(id.extension())) {
            return false;
        }
        String inPackages = id.path().substring(id.path().lastIndexOf("/node_modules/")) + "/";
        for (String name : exclude) {
            if (inPackages.startsWith("/node_modules/" + name + "/")) {
                return false;
            }
        }
        // Svelte's rune modules need its compiler.
        return !id.path().contains(".svelte.");
    }
}
