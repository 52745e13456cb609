package dev.hearth.gateway.guard;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.Glob;
import dev.hearth.protocol.files.SecretFiles;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The one decision on whether a file may reach a browser, taken on its real path: the project's workspace and what its
 * imports reach, less secrets and Hearth's own cache.
 */
public final class FileGate {
    private static final List<String> WORKSPACE_MARKS = List.of("pnpm-workspace.yaml", "lerna.json", "rush.json");

    private final List<Path> folders = new ArrayList<>();
    private final List<Glob> denied;
    private final Path cacheDir;
    private final Path configuredCacheDir;
    private final boolean idsAreReal;
    private final Set<Path> imported = new HashSet<>();
    private final Map<String, Boolean> importVerdicts = new HashMap<>();

    public FileGate(Settings settings, Path cacheDir) {
        List<Path> configured = settings.server().allowedFolders();
        for (Path folder : configured.isEmpty() ? List.of(workspaceOf(settings.root())) : configured) {
            folders.add(realPath(folder).orElse(folder));
        }
        folders.add(settings.root());
        Optional.ofNullable(settings.page().publicDir())
                .flatMap(FileGate::realPath)
                .ifPresent(folders::add);
        this.denied = settings.server().deniedFiles().stream()
                .map(glob -> new Glob(glob.startsWith("/") || glob.startsWith("**/") ? glob : "**/" + glob))
                .toList();
        this.cacheDir = realPath(cacheDir).orElse(cacheDir);
        this.configuredCacheDir = requireNonNullElse(settings.cache().folder(), this.cacheDir);
        this.idsAreReal = !settings.resolve().preserveSymlinks();
    }

    public static Optional<Path> realPath(Path path) {
        try {
            return Optional.of(path.toRealPath());
        } catch (IOException missing) {
            return Optional.empty();
        }
    }

    /** For a file that a request names. */
    public boolean allows(Path realPath) {
        return !isPrivate(realPath)
                && (imported.contains(realPath) || folders.stream().anyMatch(realPath::startsWith));
    }

    /** For a file that the project's code names, which a request may then name too. */
    public boolean admitImport(ModuleId id) {
        Boolean known = importVerdicts.get(id.path());
        if (known != null) {
            return known;
        }
        Path file = idsAreReal ? id.file() : realPath(id.file()).orElse(id.file());
        boolean isAdmitted = !isPrivate(file);
        if (isAdmitted) {
            imported.add(file);
        }
        importVerdicts.put(id.path(), isAdmitted);
        return isAdmitted;
    }

    private boolean isPrivate(Path realPath) {
        for (Glob glob : denied) {
            if (glob.matches(FilePaths.slashed(realPath))) {
                return true;
            }
        }
        return SecretFiles.holdsSecrets(realPath)
                || realPath.startsWith(cacheDir)
                || realPath.startsWith(configuredCacheDir);
    }

    /** The monorepo that holds the project, or else the project's own package. */
    private static Path workspaceOf(Path root) {
        Path nearestPackage = null;
        for (Path folder = root; folder != null; folder = folder.getParent()) {
            Path manifest = folder.resolve("package.json");
            if (WORKSPACE_MARKS.stream().map(folder::resolve).anyMatch(Files::exists) || listsWorkspaces(manifest)) {
                return folder;
            }
            if (nearestPackage == null && Files.exists(manifest)) {
                nearestPackage = folder;
            }
        }
        // A stray package.json far above, as in a home folder, must not open all that lies beside the project.
        boolean isClose = nearestPackage != null && root.getNameCount() - nearestPackage.getNameCount() <= 1;
        return isClose && !requireNonNull(nearestPackage).equals(Path.of(System.getProperty("user.home")))
                ? nearestPackage
                : root;
    }

    private static boolean listsWorkspaces(Path manifest) {
        try {
            return TextFiles.read(manifest, "package.json")
                    .filter(text -> text.contains("\"workspaces\"") && new JsonObject(text).containsKey("workspaces"))
                    .isPresent();
        } catch (DiagnosticException | DecodeException unreadable) {
            return false;
        }
    }
}
