package dev.hearth.resolver;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.files.FilePaths;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.text.Normalizer;
import java.util.Collection;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One path, present or not. A folder answers its first questions by asking for each name, and lists itself once that
 * would be cheaper. A name in another letter case is absent on every system; one in another Unicode form is present.
 */
final class Node {
    private static final int FIRST_PROBES = 8;

    /** Listing this many bytes of a folder costs about as much as asking for one name. */
    private static final int FOLDER_BYTES_PER_PROBE = 512;

    private enum Type {
        UNKNOWN,
        MISSING,
        FILE,
        FOLDER
    }

    private final @Nullable Node parent;
    private final String name;
    private final Path path;
    private Type type = Type.UNKNOWN;
    private Node onDisk = this;
    private @Nullable Path linkTarget;
    private @Nullable Map<String, Node> children;

    /** From each name's composed form to the name as it is stored. */
    private @Nullable Map<String, String> listing;

    private long probesLeft = -1;

    /** The top of a file system. */
    Node(Path path) {
        this.parent = null;
        this.name = "";
        this.path = path;
        this.type = Type.FOLDER;
    }

    private Node(Node parent, String name) {
        this.parent = parent;
        this.name = name;
        this.path = parent.path.resolve(name);
    }

    @Nullable
    Node parent() {
        return parent;
    }

    String name() {
        return name;
    }

    Path path() {
        return path;
    }

    String slashed() {
        return FilePaths.slashed(path);
    }

    Node child(String childName) {
        if (children == null) {
            children = new HashMap<>();
        }
        Node child = children.get(childName);
        if (child == null) {
            child = new Node(this, childName);
            children.put(childName, child);
        }
        return child;
    }

    boolean exists() {
        return type() != Type.MISSING;
    }

    boolean isFile() {
        return type() == Type.FILE;
    }

    boolean isFolder() {
        return type() == Type.FOLDER;
    }

    boolean isLink() {
        return linkTarget() != null;
    }

    /** The real path, if this is a link that leads somewhere. */
    @Nullable
    Path linkTarget() {
        return exists() ? linkTarget : null;
    }

    /** This node, or its sibling whose name is the same text in the Unicode form that the disk has. */
    Node onDisk() {
        return exists() ? onDisk : this;
    }

    Collection<String> names() {
        return listing().values();
    }

    private Type type() {
        if (type == Type.UNKNOWN && parent != null) {
            String stored = parent.storedName(name);
            onDisk = stored == null ? this : parent.child(stored);
            type = stored == null ? Type.MISSING : readType(onDisk.path);
        }
        return type;
    }

    private Type readType(Path stored) {
        try {
            var attributes = Files.readAttributes(stored, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            // A Windows junction, which is what pnpm makes there, counts as "other".
            if (attributes.isSymbolicLink() || attributes.isOther()) {
                linkTarget = stored.toRealPath();
                attributes = Files.readAttributes(linkTarget, BasicFileAttributes.class);
            }
            return attributes.isDirectory() ? Type.FOLDER : attributes.isRegularFile() ? Type.FILE : Type.MISSING;
        } catch (IOException goneOrLooping) {
            return Type.MISSING;
        }
    }

    private @Nullable String storedName(String wanted) {
        if (listing == null && isAscii(wanted) && mayProbe()) {
            File folder = path.toFile();
            if (!new File(folder, wanted).exists()) {
                return null;
            }
            String upper = wanted.toUpperCase(Locale.ROOT);
            String otherCase = upper.equals(wanted) ? wanted.toLowerCase(Locale.ROOT) : upper;
            if (otherCase.equals(wanted) || !new File(folder, otherCase).exists()) {
                return wanted;
            }
        }
        return listing().get(composed(wanted));
    }

    private boolean mayProbe() {
        if (probesLeft < 0) {
            probesLeft = FIRST_PROBES + path.toFile().length() / FOLDER_BYTES_PER_PROBE;
        }
        if (probesLeft == 0) {
            // A folder may let us through without letting us list it.
            return !path.toFile().canRead();
        }
        probesLeft--;
        return true;
    }

    private Map<String, String> listing() {
        if (listing == null) {
            String[] names = requireNonNullElse(path.toFile().list(), new String[0]);
            listing = new HashMap<>(names.length * 2);
            for (String stored : names) {
                listing.put(composed(stored), stored);
            }
        }
        return listing;
    }

    private static String composed(String text) {
        return isAscii(text) ? text : Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    private static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 127) {
                return false;
            }
        }
        return true;
    }
}
