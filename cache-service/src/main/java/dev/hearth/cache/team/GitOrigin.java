package dev.hearth.cache.team;

import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells where a folder was cloned from, in words that are the same in every clone. It reads files and runs no git. */
final class GitOrigin {
    private static final Pattern ORIGIN_URL =
            Pattern.compile("(?m)^\\s*\\[remote \"origin\"][^\\[]*?^\\s*url\\s*=\\s*(\\S+)");

    private GitOrigin() {}

    /** Gives the repository's host and path, and the folder's place in it. */
    static Optional<String> of(Path folder) {
        for (Path top = folder; top != null; top = top.getParent()) {
            if (Files.exists(top.resolve(".git"))) {
                String inside = FilePaths.slashed(top.relativize(folder));
                return read(gitFolder(top).resolve("config"))
                        .map(ORIGIN_URL::matcher)
                        .filter(Matcher::find)
                        .map(found -> withoutTransport(found.group(1)) + " " + inside);
            }
        }
        return Optional.empty();
    }

    /** In a worktree or a submodule, {@code .git} is a file that names the real folder. */
    private static Path gitFolder(Path top) {
        Path git = top.resolve(".git");
        if (Files.isDirectory(git)) {
            return git;
        }
        Path named =
                top.resolve(read(git).orElse("").replaceFirst("^gitdir:", "").strip());
        return named.resolve(read(named.resolve("commondir")).orElse("").strip());
    }

    /** One teammate clones over SSH, and another over HTTPS with a password in the URL. */
    private static String withoutTransport(String url) {
        return url.replaceFirst("^(\\w+://)(?:[^/]*@)?([^/:]*)(?::\\d+)?", "$2")
                .replaceFirst("^(?:[^/:]*@)?([^/:]*):/?", "$1/")
                .replaceFirst("(\\.git)?/*$", "")
                .toLowerCase(Locale.ROOT);
    }

    private static Optional<String> read(Path file) {
        return TextFiles.read(file, file.toString());
    }
}
