package dev.hearth.transform.glob;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.Glob;
import dev.hearth.protocol.settings.ResolveSettings;
import dev.hearth.transform.pipeline.Job;
import io.vertx.core.Future;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;

/** Finds the files that a module's globs match, and records each folder that it listed. */
final class GlobFiles {
    static final int MAX_MATCHES = 50_000;
    private static final int MAX_DEPTH = 64;

    private final Job job;
    private final Path folder;

    /** {@code asWritten} starts as its pattern does, and {@code specifier} is relative to the importer. */
    record Match(Path file, String asWritten, String specifier) {}

    /** A pattern's fixed start, the folder that this means, and the glob over absolute paths. */
    private record Anchored(String start, Path base, Glob glob) {}

    GlobFiles(Job job) {
        this.job = job;
        this.folder = job.id().isFile()
                ? FilePaths.folderOf(job.id().file())
                : job.settings().root();
    }

    /** Sorted by path. Unless exhaustive, hidden files and {@code node_modules} are passed over. */
    Future<List<Match>> find(List<String> patterns, boolean exhaustive) {
        return Future.succeededFuture(patterns).map(all -> {
            List<Glob> exclusions = all.stream()
                    .filter(pattern -> pattern.startsWith("!"))
                    .map(pattern -> pattern.substring(1))
                    .map(pattern -> pattern.startsWith("**")
                            ? new Glob(pattern)
                            : anchor(pattern).glob())
                    .toList();
            Map<String, Match> matches = new TreeMap<>();
            for (String pattern : all) {
                if (!pattern.startsWith("!")) {
                    Anchored anchored = anchor(pattern);
                    boolean wantsHidden = exhaustive
                            || pattern.substring(anchored.start().length()).contains("/.");
                    int depth = Math.min(MAX_DEPTH, anchored.glob().depth());
                    collect(anchored, anchored.base(), depth, wantsHidden, matches);
                }
            }
            matches.remove(job.id().path());
            matches.keySet().removeIf(path -> exclusions.stream().anyMatch(glob -> glob.matchesWithinLimit(path)));
            return List.copyOf(matches.values());
        });
    }

    String rootPath(Path file) {
        String relative = job.nameOf(file);
        return relative.startsWith("../") ? relative : "/" + relative;
    }

    String relativeTo(String base, Path file) {
        return specifier(folderFor(base + "/"), file);
    }

    private Anchored anchor(String pattern) {
        String rooted = pattern.startsWith("**") ? "/" + pattern : pattern;
        String start = new Glob(rooted).base();
        Path base = folderFor(start + "/");
        int slashes = (int) start.chars().filter(c -> c == '/').count();
        String[] parts = rooted.split("/", slashes + 2);
        if (parts.length < slashes + 2) {
            throw unanchored(pattern);
        }
        return new Anchored(start, base, new Glob(Glob.escape(FilePaths.slashed(base)) + "/" + parts[slashes + 1]));
    }

    private Path folderFor(String start) {
        if (start.startsWith("./") || start.startsWith("../")) {
            return folder.resolve(start).normalize();
        }
        Path root = job.settings().root();
        for (ResolveSettings.Alias alias : job.settings().resolve().aliases()) {
            Matcher found = alias.find().compile().matcher(start);
            if (found.find()) {
                String replaced = alias.rewrite(start, found).replace("\\", "/");
                Path absolute = root.resolve(replaced).normalize();
                return Files.isDirectory(absolute)
                        ? absolute
                        : root.resolve("./" + replaced).normalize();
            }
        }
        if (start.startsWith("/")) {
            return root.resolve("." + start).normalize();
        }
        throw unanchored(start);
    }

    private static IllegalArgumentException unanchored(String pattern) {
        return new IllegalArgumentException("\"" + pattern + "\" must start with ./, ../, / or an alias");
    }

    private void collect(Anchored pattern, Path current, int depth, boolean wantsHidden, Map<String, Match> matches) {
        job.dependOnListing(current);
        for (String name : requireNonNullElse(current.toFile().list(), new String[0])) {
            if (!wantsHidden && (name.startsWith(".") || name.equals("node_modules"))) {
                continue;
            }
            Path child = current.resolve(name);
            if (Files.isDirectory(child)) {
                if (depth > 0 && !leadsBackUp(child)) {
                    collect(pattern, child, depth - 1, wantsHidden, matches);
                }
            } else if (pattern.glob().matchesWithinLimit(FilePaths.slashed(child))) {
                String asWritten = pattern.start() + "/" + FilePaths.relative(pattern.base(), child);
                matches.put(FilePaths.slashed(child), new Match(child, asWritten, specifier(folder, child)));
            }
            if (matches.size() > MAX_MATCHES) {
                throw new IllegalArgumentException("the glob matches more than " + MAX_MATCHES + " files, the limit");
            }
        }
    }

    private static boolean leadsBackUp(Path child) {
        try {
            return Files.isSymbolicLink(child)
                    && FilePaths.folderOf(child).toRealPath().startsWith(child.toRealPath());
        } catch (IOException gone) {
            return true;
        }
    }

    private static String specifier(Path from, Path file) {
        String relative = FilePaths.relative(from, file);
        return relative.startsWith("../") ? relative : "./" + relative;
    }
}
