package dev.hearth.protocol.settings;

import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Vite's {@code optimizeDeps}.
 *
 * @param include specifiers to bundle even if no import of them is found
 * @param exclude packages to serve file by file, as source
 * @param entries globs, relative to the root, of further files whose imports are searched for packages
 * @param linkedFolders the real folders, each with a closing slash, of included packages outside {@code node_modules}
 * @param nodeInterop whether a file that Node would run as an ES module gets Node's view of CommonJS, as from Vite 8 on
 * @param flags further flags for esbuild
 */
public record PackageSettings(
        List<String> include,
        List<String> exclude,
        List<String> entries,
        boolean force,
        List<String> linkedFolders,
        boolean nodeInterop,
        List<String> flags,
        @Nullable Hooks hooks) {
    public static final PackageSettings DEFAULTS = new PackageSettings(List.of(), List.of(), List.of(), false);

    public PackageSettings(List<String> include, List<String> exclude, List<String> entries, boolean force) {
        this(include, exclude, entries, force, List.of(), false, List.of(), null);
    }

    /**
     * The plugins for pre-bundling, as handles for {@code ConfigMessages.CALL}.
     *
     * @param key changes with their code
     */
    public record Hooks(String resolve, String load, String key) {}

    /** Whether a file belongs to a package, installed or linked and included. */
    public boolean isInPackage(ModuleId id) {
        return id.isInPackage()
                || (!linkedFolders.isEmpty() && linkedFolders.stream().anyMatch(id.path()::startsWith));
    }

    /** Whether {@code exclude} has an import's specifier, or a package or folder that it leads into. */
    public boolean excludes(String specifier) {
        return exclude.stream().anyMatch(name -> specifier.equals(name) || specifier.startsWith(name + "/"));
    }

    /** Whether a module is a package's script that belongs in a bundle. */
    public boolean bundles(ModuleId id) {
        if (!isInPackage(id) || !id.query().isEmpty() || !FileKinds.SCRIPTS.contains(id.extension())) {
            return false;
        }
        String inPackages = id.path().substring(Math.max(0, id.path().lastIndexOf("/node_modules/"))) + "/";
        for (String name : exclude) {
            if (inPackages.startsWith("/node_modules/" + name + "/")) {
                return false;
            }
        }
        // Svelte's rune modules need its compiler.
        return !id.path().contains(".svelte.");
    }
}
