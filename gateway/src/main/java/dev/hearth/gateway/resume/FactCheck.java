package dev.hearth.gateway.resume;

import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.PathStates;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells whether a checkout still has what a page's facts say. Most facts are of paths that were found missing. */
final class FactCheck {
    /** With this many facts about a folder's names, one listing is cheaper than asking for each. */
    private static final int LISTING_PAYS_FROM = 16;

    private FactCheck() {}

    /** @throws InvalidPathException if a path cannot be spelled on this system */
    static boolean allHold(List<FileFact> facts, Path root) {
        Map<String, List<FileFact>> byFolder = new HashMap<>();
        for (FileFact fact : facts) {
            String folder = fact.path().substring(0, fact.path().lastIndexOf('/') + 1);
            byFolder.computeIfAbsent(folder, first -> new ArrayList<>()).add(fact);
        }
        List<FileFact> open = new ArrayList<>();
        byFolder.forEach((folder, own) -> open.addAll(withoutUnlisted(own, root, folder)));
        return open.parallelStream()
                .allMatch(fact -> fact.kind()
                        .stateOf(root.resolve(fact.path()).normalize(), PathStates.FOR_PAGE)
                        .equals(fact.state()));
    }

    /** Leaves out the missing names that the folder lacks in any spelling, as a file system may ignore letter case. */
    private static List<FileFact> withoutUnlisted(List<FileFact> facts, Path root, String folder) {
        String[] names = facts.size() < LISTING_PAYS_FROM
                ? null
                : root.resolve(folder).normalize().toFile().list();
        if (names == null) {
            return facts;
        }
        Set<String> listed = Stream.of(names).map(FilePaths::fold).collect(Collectors.toSet());
        return facts.stream()
                .filter(fact -> !fact.state().equals(PathStates.MISSING)
                        || listed.contains(FilePaths.fold(fact.path().substring(folder.length()))))
                .toList();
    }
}
