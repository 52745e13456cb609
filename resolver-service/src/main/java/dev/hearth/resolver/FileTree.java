package dev.hearth.resolver;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.files.FilePaths;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The file system as one epoch has seen it. No path is asked about twice. */
final class FileTree {
    private final Map<String, Node> byName = new HashMap<>();
    private final Map<Node, Manifest> manifests = new HashMap<>();
    private final Map<Node, PackageScope> scopes = new HashMap<>();
    private final Path rootPath;
    private final boolean preserveSymlinks;

    private record PackageScope(@Nullable Manifest manifest, List<Path> lookups) {}

    FileTree(Path root, boolean preserveSymlinks) {
        this.rootPath = root;
        this.preserveSymlinks = preserveSymlinks;
    }

    Node root() {
        return named(FilePaths.slashed(rootPath));
    }

    /** As a message should spell it. */
    String display(Node node) {
        return node == root() ? "." : FilePaths.relative(rootPath, node.path());
    }

    /** The node of an absolute path that is taken on trust: the disk is not asked, and no link is followed. */
    Node named(String absolute) {
        Node node = byName.get(absolute);
        if (node == null) {
            Path path = Path.of(absolute);
            Path parent = path.getParent();
            node = parent == null
                    ? new Node(path)
                    : named(parent.toString()).child(path.getFileName().toString());
            byName.put(absolute, node);
        }
        return node;
    }

    /** What a name in a folder leads to, through any link; null if nothing is there. */
    @Nullable
    Node find(Node folder, String name, Lookups lookups) {
        Node node = folder.child(name);
        lookups.add(node.path());
        if (!node.exists()) {
            return null;
        }
        Node target = follow(node);
        if (target != node && target.isFile()) {
            lookups.add(target.path());
        }
        return target;
    }

    @Nullable
    Node findFile(Node folder, String name, Lookups lookups) {
        Node node = find(folder, name, lookups);
        return node != null && node.isFile() ? node : null;
    }

    /** Walks down from a folder. A plain folder on the way is no lookup: what lies in it stands for it. */
    @Nullable
    Node findFolder(Node start, List<String> names, Lookups lookups) {
        Node folder = start;
        for (String name : names) {
            Node next = name.equals("..") ? requireNonNullElse(folder.parent(), folder) : folder.child(name);
            Node target = next.isFolder() ? follow(next) : null;
            if (target != next || next.isLink()) {
                lookups.add(next.path());
            }
            if (target == null) {
                return null;
            }
            folder = target;
        }
        return folder;
    }

    @Nullable
    Manifest manifest(Node folder, Lookups lookups) {
        Node file = findFile(folder, "package.json", lookups);
        return file == null
                ? null
                : manifests.computeIfAbsent(folder, unused -> Manifest.read(folder, file.path(), display(file)));
    }

    /** LOOKUP_PACKAGE_SCOPE in Node's algorithm. */
    @Nullable
    Manifest lookupPackageScope(Node folder, Lookups lookups) {
        PackageScope scope = scopes.get(folder);
        if (scope == null) {
            var own = new Lookups();
            Manifest found = null;
            if (!folder.name().equals("node_modules")) {
                found = manifest(folder, own);
                Node parent = folder.parent();
                found = found == null && parent != null ? lookupPackageScope(parent, own) : found;
            }
            scope = new PackageScope(found, own.toList());
            scopes.put(folder, scope);
        }
        lookups.addAll(scope.lookups());
        return scope.manifest();
    }

    private Node follow(Node node) {
        Path real = preserveSymlinks ? null : node.linkTarget();
        return real == null ? node.onDisk() : named(real.toString());
    }
}
