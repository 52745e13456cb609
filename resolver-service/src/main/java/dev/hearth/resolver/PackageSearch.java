package dev.hearth.resolver;

import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.settings.ResolveSettings;
import org.jspecify.annotations.Nullable;

/** From a bare specifier to a file of a package. */
final class PackageSearch {
    private final ResolveSettings settings;
    private final FileTree tree;
    private final Rules rules;
    private final FileSearch files;
    private final Lookups lookups;

    PackageSearch(ResolveSettings settings, FileTree tree, Rules rules, Lookups lookups) {
        this.settings = settings;
        this.tree = tree;
        this.rules = rules;
        this.files = new FileSearch(tree, rules, lookups);
        this.lookups = lookups;
    }

    /** The package is there, and has no file at the path that was asked for. */
    static final class AbsentFile extends RuntimeException {
        private final transient Route route;

        AbsentFile(Route route) {
            super(null, null, false, false);
            this.route = route;
        }

        Route route() {
            return route;
        }
    }

    static String packageName(String specifier) {
        int slash = specifier.indexOf('/', specifier.startsWith("@") ? specifier.indexOf('/') + 1 : 0);
        return slash < 0 ? specifier : specifier.substring(0, slash);
    }

    /**
     * PACKAGE_RESOLVE. Null if no such package is installed.
     *
     * @throws Unresolved if one is, and lacks what was asked for
     */
    @Nullable
    Node packageResolve(String specifier, Node from) {
        String name = packageName(specifier);
        String subpath = "." + specifier.substring(name.length());
        Manifest own = tree.lookupPackageScope(from, lookups);
        if (own != null && own.hasExports() && name.equals(own.text("name"))) {
            return packageExportsResolve(own, name, subpath);
        }
        Node deduped = settings.dedupe().contains(name) ? loadNodeModules(name, subpath, tree.root()) : null;
        return deduped != null ? deduped : loadNodeModules(name, subpath, from);
    }

    /** LOAD_NODE_MODULES. */
    private @Nullable Node loadNodeModules(String name, String subpath, Node from) {
        for (Node above = from; above != null; above = above.parent()) {
            for (String folderName : settings.moduleFolders()) {
                Route route = Specifier.isPath(folderName) && !Specifier.isRelative(folderName)
                        ? Route.absolute(tree, folderName + "/")
                        : Route.of(above, folderName + "/");
                Node modules = above.name().equals(folderName)
                        ? null
                        : tree.findFolder(route.start(), route.folders(), lookups);
                Node file = modules == null ? null : loadFrom(modules, name, subpath);
                if (file != null) {
                    return file;
                }
            }
        }
        return null;
    }

    private @Nullable Node loadFrom(Node modules, String name, String subpath) {
        Node folder = tree.findFolder(modules, Route.of(modules, name + "/").folders(), lookups);
        if (folder == null) {
            return subpath.equals(".") ? files.load(Route.of(modules, name)) : null;
        }
        Manifest manifest = tree.manifest(folder, lookups);
        if (manifest != null && manifest.valid().hasExports()) {
            return packageExportsResolve(manifest, name, subpath);
        }
        Route route = Route.of(folder, subpath);
        Node file = files.load(route);
        if (file != null || manifest == null) {
            return file;
        }
        if (subpath.equals(".")) {
            throw new Unresolved(
                    "the package \"" + name + "\" has no entry file: none that " + manifest.file() + " names exists",
                    "build or reinstall the package, or import one of its files by name.");
        }
        throw new AbsentFile(route);
    }

    private Node packageExportsResolve(Manifest manifest, String name, String subpath) {
        PackageMap exports = PackageMap.exportsOf(manifest, rules.conditions());
        String target = exports.resolve(subpath);
        Node file = target == null ? null : files.load(Route.of(manifest.folder(), target));
        if (!rules.isScript() && (file == null || isScriptForStyle(file))) {
            // Packages often forget to export their styles, and the style compilers never look at the map.
            file = files.load(Route.of(manifest.folder(), subpath));
        }
        if (file != null) {
            return file;
        }
        if (target == null) {
            throw Advice.notExported(name, subpath, exports.keys(), rules);
        }
        throw new Unresolved(
                manifest.file() + " exports \"" + subpath + "\" as " + target + ", which does not exist",
                "build or reinstall the package \"" + name + "\".");
    }

    private boolean isScriptForStyle(Node file) {
        return rules.kind() != ResolveMessages.Kind.URL
                && FilePaths.extension(file.name()).endsWith("js");
    }
}
