package dev.hearth.resolver;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.resolve.NodeBuiltIns;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The search for one specifier: which sort it is, and what may stand in for it. */
final class Search {
    /** Far more than any chain of {@code browser} and {@code imports} entries that isn't a loop. */
    private static final int MAX_REDIRECTS = 16;

    private static final String FILE_SYSTEM_PREFIX = "/@fs/";

    private final Settings settings;
    private final Rules rules;
    private final FileTree tree;
    private final Tsconfigs.@Nullable Governing tsconfig;
    private final Lookups lookups;
    private final FileSearch files;
    private String query = "";
    private int redirects;

    Search(Settings settings, Rules rules, FileTree tree, Tsconfigs.@Nullable Governing tsconfig, Lookups lookups) {
        this.settings = settings;
        this.rules = rules;
        this.tree = tree;
        this.tsconfig = tsconfig;
        this.lookups = lookups;
        this.files = new FileSearch(tree, rules, lookups);
    }

    Resolution resolve(String written, Node from) {
        if (rules.kind() == ResolveMessages.Kind.GLOB) {
            return new GlobAnchor(tree, rules, tsconfig, lookups).resolve(written, from);
        }
        boolean mayBePackageImport = written.startsWith("#") && rules.kind() != ResolveMessages.Kind.URL;
        if (!mayBePackageImport && Specifier.isExternal(written, rules.isScript())) {
            return new Resolution.External(written);
        }
        Unresolved first = null;
        boolean url = !rules.isScript() || written.startsWith("file:");
        for (Specifier reading : Specifier.readings(Specifier.withoutFileScheme(written), url)) {
            query = reading.query();
            try {
                return resolvePath(reading.path(), from);
            } catch (Unresolved e) {
                first = first == null ? e : first;
            } catch (DiagnosticException e) {
                return new Unresolved(e.diagnostic()).resolution();
            }
        }
        return requireNonNull(first).resolution();
    }

    private Resolution resolvePath(String path, Node from) {
        if (path.isEmpty()) {
            throw new Unresolved("the import names nothing", "give it a path or a package's name.");
        }
        if (Specifier.isRelative(path)) {
            return require(path, Route.of(from, path));
        }
        if (path.startsWith(FILE_SYSTEM_PREFIX)) {
            return require(path, Route.absolute(tree, path.substring(FILE_SYSTEM_PREFIX.length())));
        }
        if (Specifier.hasDrive(path)) {
            return require(path, Route.absolute(tree, path));
        }
        if (path.startsWith("/")) {
            return resolveRootPath(path);
        }
        return rules.isScript() ? resolveBare(path, from) : resolveBareInStyle(path, from);
    }

    private Resolution require(String written, Route route) {
        Node file = files.load(route);
        if (file != null) {
            return found(file);
        }
        Resolution swapped = swapOfAbsent(route);
        if (swapped == null) {
            throw Advice.missingFile(written, route);
        }
        return swapped;
    }

    /** A package's {@code browser} map may name a file that was never published. */
    private @Nullable Resolution swapOfAbsent(Route route) {
        Manifest scope = rules.usesBrowserField() ? tree.lookupPackageScope(route.start(), lookups) : null;
        JsonObject map = scope == null ? null : scope.browserMap();
        if (scope == null || map == null) {
            return null;
        }
        Path file = route.start()
                .path()
                .resolve(String.join("/", route.folders()))
                .resolve(route.last())
                .normalize();
        String path = FilePaths.relative(scope.folder().path(), file);
        Object swap = Optional.ofNullable(swapFor(path, map)).orElse(swapFor(path + ".js", map));
        return isSwap(swap) && !("./" + path).equals(swap) ? swapped(scope, swap) : null;
    }

    private Resolution resolveRootPath(String path) {
        String root = tree.root().slashed();
        // What an alias gives: the root's own path, which would only be sought in vain below the root.
        Route inside = path.startsWith(root + "/") ? Route.of(tree.root(), path.substring(root.length())) : null;
        Route fromRoot = Route.of(tree.root(), path);
        Node file = inside == null ? null : files.load(inside);
        file = file == null ? files.load(fromRoot) : file;
        if (file != null) {
            return found(file);
        }
        Node published = findPublic(fromRoot);
        if (published != null) {
            ModuleId id = new ModuleId(published.slashed(), query);
            return id.has("raw") || id.has("inline")
                    ? new Resolution.Found(id)
                    : new Resolution.Public(query.isEmpty() ? path : path + "?" + query);
        }
        file = inside == null ? files.load(Route.absolute(tree, path)) : null;
        if (file == null) {
            throw Advice.missingFile(path, requireNonNullElse(inside, fromRoot));
        }
        return found(file);
    }

    private @Nullable Node findPublic(Route route) {
        Path publicDir = settings.page().publicDir();
        if (publicDir == null || route.last().isEmpty() || route.folders().contains("..")) {
            return null;
        }
        Node folder = tree.findFolder(tree.named(publicDir.toString()), route.folders(), lookups);
        return folder == null ? null : tree.findFile(folder, route.last(), lookups);
    }

    private Resolution resolveBareInStyle(String path, Node from) {
        Route relative = Route.of(from, path);
        Node file = files.load(relative);
        if (file != null) {
            return found(file);
        }
        String name = path.replaceFirst("^(~(?!/)|pkg:)", "");
        file = mappedByTsconfig(name);
        if (file == null && name.startsWith("#")) {
            return packageImportsResolve(name, from);
        }
        try {
            file = file == null && !name.isEmpty() ? packages().packageResolve(name, from) : file;
        } catch (PackageSearch.AbsentFile absent) {
            return require(name, absent.route());
        }
        if (file == null) {
            throw name.equals(path) && !name.startsWith("@")
                    ? Advice.missingFile(path, relative)
                    : Advice.missingPackage(name, from, lookups);
        }
        return found(file);
    }

    private Resolution resolveBare(String path, Node from) {
        Manifest scope = rules.usesBrowserField() ? tree.lookupPackageScope(from, lookups) : null;
        JsonObject map = scope == null ? null : scope.browserMap();
        Object swap = map == null ? null : map.getValue(path, map.getValue(path.replaceFirst("^node:", "")));
        if (scope != null && isSwap(swap) && !path.equals(swap)) {
            return swapped(scope, swap);
        }
        Node file = mappedByTsconfig(path);
        if (file != null) {
            return found(file);
        }
        if (path.startsWith("#")) {
            return packageImportsResolve(path, from);
        }
        if (path.startsWith("node:")) {
            return new Resolution.NodeBuiltIn(path.substring("node:".length()));
        }
        try {
            file = path.indexOf(':') < 0 ? packages().packageResolve(path, from) : null;
        } catch (PackageSearch.AbsentFile absent) {
            return require(path, absent.route());
        }
        if (file != null) {
            return found(file);
        }
        if (NodeBuiltIns.contains(path)) {
            return new Resolution.NodeBuiltIn(path);
        }
        if (tsconfig != null && tsconfig.answer().fault() != null) {
            throw new Unresolved(tsconfig.answer().fault());
        }
        throw Advice.missingPackage(path, from, lookups);
    }

    private PackageSearch packages() {
        return new PackageSearch(settings.resolve(), tree, rules, lookups);
    }

    private @Nullable Node mappedByTsconfig(String specifier) {
        if (tsconfig == null) {
            return null;
        }
        lookups.addAll(tsconfig.answer().lookups());
        for (String candidate : tsconfig.file().candidates(specifier)) {
            Node file = files.load(Route.absolute(tree, candidate));
            if (file != null && !file.name().endsWith(".d.ts")) {
                return file;
            }
        }
        return null;
    }

    /** PACKAGE_IMPORTS_RESOLVE. */
    private Resolution packageImportsResolve(String specifier, Node from) {
        Manifest scope = tree.lookupPackageScope(from, lookups);
        String target = scope == null
                ? null
                : PackageMap.importsOf(scope.valid(), rules.conditions()).resolve(specifier);
        if (scope == null || target == null) {
            String file = scope == null ? "package.json" : scope.file();
            throw new Unresolved(
                    "\"" + specifier + "\" is not among the \"imports\" of " + file, "add it there, or correct it.");
        }
        return redirect(target, scope);
    }

    /** The file itself, or what its package's {@code browser} map puts in its place. */
    private Resolution found(Node file) {
        Manifest scope =
                rules.usesBrowserField() ? tree.lookupPackageScope(requireNonNull(file.parent()), lookups) : null;
        JsonObject map = scope == null ? null : scope.browserMap();
        if (scope != null && map != null) {
            Object swap = swapFor(FilePaths.relative(scope.folder().path(), file.path()), map);
            boolean toItself = swap instanceof String path && files.load(Route.of(scope.folder(), path)) == file;
            if (isSwap(swap) && !toItself) {
                return swapped(scope, swap);
            }
        }
        return new Resolution.Found(new ModuleId(file.slashed(), query));
    }

    private static @Nullable Object swapFor(String path, JsonObject map) {
        String stem = path.replaceFirst("\\.\\w+$", "");
        for (String key : List.of("./" + path, path, "./" + stem, "./" + stem.replaceFirst("/index$", ""))) {
            if (map.containsKey(key)) {
                return map.getValue(key);
            }
        }
        return stem.contains("/") ? map.getValue(stem) : null;
    }

    private static boolean isSwap(@Nullable Object value) {
        return value instanceof String || Boolean.FALSE.equals(value);
    }

    private Resolution swapped(Manifest scope, @Nullable Object swap) {
        if (!(swap instanceof String target)) {
            return new Resolution.Empty();
        }
        boolean ownFile = !Specifier.isPath(target)
                && target.contains(".")
                && files.load(Route.of(scope.folder(), target)) != null;
        return redirect(ownFile ? "./" + target : target, scope);
    }

    private Resolution redirect(String target, Manifest scope) {
        if (++redirects > MAX_REDIRECTS) {
            throw new Unresolved(
                    scope.file() + " maps \"" + target + "\" round in a circle", "take one of the entries out.");
        }
        return resolvePath(target, scope.folder());
    }
}
