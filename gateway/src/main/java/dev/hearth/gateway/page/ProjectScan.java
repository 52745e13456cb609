package dev.hearth.gateway.page;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.settings.Settings;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** One quick walk over a project's folders, for its pages and a count of its source files. */
public record ProjectScan(List<Path> pages, int sourceFiles) {
    private static final Set<String> NOT_SOURCE = Set.of("node_modules", "dist", "build", "coverage", "__tests__");
    private static final int MAX_DEPTH = 24;
    private static final int MAX_PAGES = 500;

    public static ProjectScan of(Settings settings) {
        List<Path> pages = new ArrayList<>();
        int sourceFiles = walk(settings.root(), settings, pages, 0);
        Collections.sort(pages);
        return new ProjectScan(List.copyOf(pages.subList(0, Math.min(MAX_PAGES, pages.size()))), sourceFiles);
    }

    /** A name with a known extension is taken for a file, which spares nearly every look at the disk. */
    private static int walk(Path folder, Settings settings, List<Path> pages, int depth) {
        int sourceFiles = 0;
        for (String name : requireNonNullElse(folder.toFile().list(), new String[0])) {
            String extension = FilePaths.extension(name);
            if (FileKinds.isCode(extension) || FileKinds.STYLES.contains(extension)) {
                sourceFiles++;
            } else if (extension.equals("html")) {
                pages.add(folder.resolve(name));
            } else if (!name.startsWith(".") && !NOT_SOURCE.contains(name) && !FileKinds.ASSETS.contains(extension)) {
                Path child = folder.resolve(name);
                if (depth < MAX_DEPTH
                        && !child.equals(settings.page().publicDir())
                        && Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) {
                    sourceFiles += walk(child, settings, pages, depth + 1);
                }
            }
        }
        return sourceFiles;
    }
}
