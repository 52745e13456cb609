package dev.hearth.gateway.link;

import static java.util.stream.Collectors.joining;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.settings.Settings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Module ids to URLs and back. A project's file is at its own path; any other is under {@code /@fs/} or {@code /@id/}.
 */
public final class ModuleUrls {
    public static final String OWN = "/__hearth/";
    private static final String ANY_FILE = "/@fs/";
    private static final String VIRTUAL = "/@id/";
    private static final String NUL = "__x00__";

    private final String base;
    private final String origin;
    private final Path root;
    private final String rootPrefix;
    private final String publicPrefix;
    private final Map<ModuleId, String> known = new HashMap<>();

    public ModuleUrls(Settings settings) {
        Path publicDir = settings.page().publicDir();
        this.base = settings.page().base().substring(0, settings.page().base().length() - 1);
        // Laravel's and Symfony's plugins write a placeholder, and replace it in code that is linked only later here.
        this.origin = settings.server().origin().contains("__")
                ? ""
                : settings.server().origin();
        this.root = settings.root();
        this.rootPrefix = FilePaths.slashed(root) + "/";
        this.publicPrefix = publicDir == null ? "\0" : FilePaths.slashed(publicDir) + "/";
    }

    /** A path from the site's root, under its base. */
    public String under(String path) {
        return base + path;
    }

    /** The decoded path below the base, or empty for a path outside it. */
    public Optional<String> withoutBase(String path) {
        String plainBase = UrlPaths.decode(base).orElse(base);
        return path.startsWith(plainBase + "/") ? Optional.of(path.substring(plainBase.length())) : Optional.empty();
    }

    /** The URL that a module is imported by, and known by in packs and hot updates. */
    public String of(ModuleId id) {
        String url = known.get(id);
        if (url == null) {
            boolean isPlainCode = FileKinds.isCode(id.extension()) && !hasFacade(id);
            boolean saysItself = !id.isFile() || isPlainCode || id.has("direct") || id.has("html-proxy");
            String query = saysItself ? id.query() : id.query().isEmpty() ? "import" : "import&" + id.query();
            url = base + UrlPaths.encode(pathOf(id)) + (query.isEmpty() ? "" : "?" + encodeQuery(query));
            known.put(id, url);
        }
        return url;
    }

    /** A CommonJS file exports names that only linked code may see, so its plain URL gives a module with the others. */
    public static boolean hasFacade(ModuleId id) {
        return id.query().isEmpty() && (id.path().endsWith(".cjs") || id.path().endsWith(".cts"));
    }

    /** With the stamp that makes a browser run the module again. */
    public String stamped(ModuleNode node) {
        String url = of(node.id());
        return node.stamp() == 0 ? url : url + (url.contains("?") ? "&" : "?") + "t=" + node.stamp();
    }

    /** The URL that gives a file's own bytes. */
    public String ofAsset(ModuleId file) {
        String path =
                file.path().startsWith(publicPrefix) ? file.path().substring(publicPrefix.length() - 1) : pathOf(file);
        return base + UrlPaths.encode(path);
    }

    /** The URL for a reference to a file, with the query and fragment that were written, from {@code server.origin}. */
    public String ofReference(ModuleId file, Reference reference) {
        String written = reference.specifier();
        String suffix = written.substring(UrlPaths.endOfPath(written));
        return origin
                + ofAsset(file)
                + (reference.kind() == Reference.Kind.STYLE_URL ? suffix.replace("\"", "%22") : suffix);
    }

    /**
     * The module that a request names, before any check of the disk or the gate.
     *
     * @param path decoded, and below the base
     * @throws InvalidPathException if no file on this system could have that name
     */
    public ModuleId idOf(String path, String rawQuery) {
        String query = rawQuery.isEmpty()
                ? ""
                : Stream.of(rawQuery.split("&", -1))
                        .filter(parameter -> !parameter.equals("import") && !parameter.matches("t=\\d+"))
                        .collect(joining("&"));
        if (path.startsWith(VIRTUAL)) {
            return new ModuleId(path.substring(VIRTUAL.length()).replace(NUL, "\0"), query);
        }
        String absolute = path.startsWith(ANY_FILE) ? path.substring(ANY_FILE.length()) : rootPrefix + path;
        Path file = root.resolve(absolute.startsWith(":/", 1) ? absolute : "/" + absolute)
                .normalize();
        return ModuleId.of(file).withQuery(query);
    }

    private String pathOf(ModuleId id) {
        if (!id.isFile()) {
            return VIRTUAL + id.path().replace("\0", NUL);
        }
        return id.path().startsWith(rootPrefix)
                ? id.path().substring(rootPrefix.length() - 1)
                : ANY_FILE + id.path().substring(id.path().startsWith("/") ? 1 : 0);
    }

    private static String encodeQuery(String query) {
        return query.replace(" ", "%20").replace("\"", "%22").replace("#", "%23");
    }
}
