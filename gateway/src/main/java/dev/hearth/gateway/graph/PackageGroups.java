package dev.hearth.gateway.graph;

import dev.hearth.protocol.files.PackageFolders;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.resolve.ResolveMessages;
import io.vertx.core.json.JsonObject;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Sorts package files into groups that have no package in common, by what their manifests declare. Each group can then
 * be bundled on its own, when a page first needs it. Nearly all packages use the framework, so that is a base which
 * every group imports.
 */
final class PackageGroups {
    /** With fewer packages there is little to leave out, and one bundle is safe from undeclared imports. */
    private static final int SPLIT_FROM_PACKAGES = 12;

    /** Each framework, with the entries that compiled code and other packages import without a word in any source. */
    private static final Map<String, List<String>> FRAMEWORKS = Map.of(
            "react", List.of("react/jsx-runtime", "react/jsx-dev-runtime", "react/compiler-runtime"),
            "react-dom", List.of("react-dom", "react"),
            "vue", List.of("@vue/shared"));

    private static final List<String> DEPENDENCY_FIELDS =
            List.of("dependencies", "peerDependencies", "optionalDependencies");
    private static final String NAME = "((?:@[\\w.-]+/)?\\w[\\w.-]*)";
    private static final Pattern IMPORT = Pattern.compile("(?:from|import|require\\()\\s*[\"']" + NAME);
    private static final int HEAD_BYTES = 2048;
    private static final Path BASE = Path.of("");

    private final Map<Path, Path> joinedTo = new HashMap<>();
    private final Set<Path> followed = new HashSet<>();
    private final Set<Path> frameworks = new HashSet<>();
    private final Set<ModuleId> files = new HashSet<>();
    private final boolean isSplit;

    PackageGroups(Set<ModuleId> scanned) {
        Set<Path> folders = new HashSet<>();
        for (ModuleId file : scanned) {
            folders.add(folderOf(file));
            if (FRAMEWORKS.containsKey(PackageFolders.nameOf(file.path()))) {
                frameworks.add(folderOf(file));
            }
        }
        isSplit = folders.size() >= SPLIT_FROM_PACKAGES;
        frameworks.forEach(folder -> join(folder, BASE));
        add(scanned);
    }

    private PackageGroups(PackageGroups original) {
        joinedTo.putAll(original.joinedTo);
        followed.addAll(original.followed);
        frameworks.addAll(original.frameworks);
        files.addAll(original.files);
        isSplit = original.isSplit;
    }

    /** The groups that come of adding further files, which may join some that were apart. These stay as they are. */
    PackageGroups with(List<Set<ModuleId>> more) {
        var groups = new PackageGroups(this);
        more.forEach(groups::add);
        return groups;
    }

    /** What to ask the resolver, for the files that belong beside these. */
    static List<ResolveMessages.Question> companionsOf(Set<ModuleId> files) {
        List<ResolveMessages.Question> questions = new ArrayList<>();
        for (ModuleId file : files) {
            for (String specifier : FRAMEWORKS.getOrDefault(PackageFolders.nameOf(file.path()), List.of())) {
                questions.add(new ResolveMessages.Question(specifier, file, ResolveMessages.Kind.IMPORT));
            }
        }
        return questions;
    }

    private void add(Set<ModuleId> more) {
        for (ModuleId file : more) {
            if (!files.add(file) || !isSplit) {
                continue;
            }
            Path folder = folderOf(file);
            follow(folder);
            // A package may leave an optional peer undeclared, but the entry that needs it starts by importing it.
            IMPORT.matcher(headOf(file.file())).results().forEach(found -> link(folder, found.group(1)));
        }
    }

    Set<ModuleId> base() {
        return filesIn(groupOf(BASE));
    }

    /** The files that must be bundled with this one. */
    Set<ModuleId> around(ModuleId file) {
        return filesIn(groupOf(folderOf(file)));
    }

    private Set<ModuleId> filesIn(Path group) {
        return files.stream()
                .filter(file -> groupOf(folderOf(file)).equals(group))
                .collect(Collectors.toSet());
    }

    private void follow(Path folder) {
        if (folder.equals(BASE) || !followed.add(folder)) {
            return;
        }
        JsonObject manifest = PackageFolders.manifestIn(folder);
        for (String field : DEPENDENCY_FIELDS) {
            if (manifest.getValue(field) instanceof JsonObject names) {
                names.fieldNames().forEach(name -> link(folder, name));
            }
        }
    }

    private void link(Path folder, String name) {
        if (name.startsWith("@types/") || name.equals("typescript") || name.equals("csstype")) {
            return;
        }
        installed(name, folder).filter(other -> !frameworks.contains(other)).ifPresent(other -> {
            join(folder, other);
            follow(other);
        });
    }

    private void join(Path one, Path other) {
        if (!groupOf(one).equals(groupOf(other))) {
            joinedTo.put(groupOf(one), groupOf(other));
        }
    }

    private Path groupOf(Path folder) {
        Path next = isSplit ? joinedTo.get(folder) : null;
        if (next == null) {
            return isSplit ? folder : BASE;
        }
        Path group = groupOf(next);
        joinedTo.put(folder, group);
        return group;
    }

    private static Optional<Path> installed(String name, Path from) {
        for (Path folder = from; folder != null; folder = folder.getParent()) {
            var candidate = new File(folder + "/node_modules/" + name);
            if (candidate.isDirectory()) {
                try {
                    return Optional.of(candidate.toPath().toRealPath());
                } catch (IOException gone) {
                    return Optional.empty();
                }
            }
        }
        return Optional.empty();
    }

    /** A linked package counts as part of the base. */
    private static Path folderOf(ModuleId file) {
        String folder = PackageFolders.folderOf(file.path());
        return folder.isEmpty() ? BASE : Path.of(folder);
    }

    private static String headOf(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1);
        } catch (IOException gone) {
            return "";
        }
    }
}
