package dev.hearth.protocol.files;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Recognises this machine's folders in a text, which is then wrong in any other checkout. */
public final class LocalPaths {
    private LocalPaths() {}

    /** A path of one name, such as /app in a container, tells nothing and is common in ordinary code. */
    public static boolean isDistinctive(Path folder) {
        return folder.getNameCount() > 1;
    }

    /** The ways in which a text may spell those of the folders that are distinctive, in a string literal too. */
    public static List<String> spellingsOf(Path... folders) {
        return Stream.of(folders)
                .filter(LocalPaths::isDistinctive)
                .flatMap(folder -> Stream.of(
                        FilePaths.slashed(folder),
                        folder.toString(),
                        folder.toString().replace("\\", "\\\\")))
                .distinct()
                .toList();
    }
}
