package dev.hearth.transform.glob;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.bus.Futures;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.Glob;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.transform.pipeline.Job;
import io.vertx.core.Future;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds the files that a module's globs match, and records each folder that it listed. */
final class GlobFiles {
    static final int MAX_MATCHES = 50_000;
    private static final int MAX_DEPTH = 64;

    private final Job job;
    private final Path folder;

    /** {@code asWritten} starts as its pattern does, and {@code specifier} is relative to the importer. */
    record Match(Path file, String asWritten, String specifier) {}

    /**
     * A pattern's fixed start, the folder that this means, and the glob over absolute paths.
     *
     * @param added what a mapping puts after the pattern, such as an extension
     */
    private record Anchored(String start, Path base, Glob glob, String added, boolean namesHidden) {}

    GlobFiles(Job job) {
        this.job = job;
        this.folder = job.id().isFile()
                ? FilePaths.folderOf(job.id().file())
                : job.settings().root();
    }

    /** Sorted by path. Unless exhaustive, hidden files and {@code node_modules} are passed over. */
    Future<List<Match>> find(List<String> patterns, boolean exhaustive, boolean isCaseSensitive) {
        return Futures.mapAll(patterns, pattern -> anchor(pattern, isCaseSensitive))
                .map(anchored -> {
                    Map<String, Match> matches = new TreeMap<>();
                    List<Glob> exclusions = new ArrayList<>();
                    for (int i = 0; i < patterns.size(); i++) {
                        Anchored pattern = anchored.get(i);
                        if (patterns.get(i).startsWith("!")) {
                            exclusions.add(pattern.glob());
                        } else {
                            int depth = Math.min(MAX_DEPTH, pattern.glob().depth());
                            collect(pattern, pattern.base(), depth, exhaustive || pattern.namesHidden(), matches);
                        }
                    }
                    matches.remove(job.id().path());
                    matches.keySet()
                            .removeIf(path -> exclusions.stream().anyMatch(glob -> glob.matchesWithinLimit(path)));
                    return List.copyOf(matches.values());
                });
    }

    String rootPath(Path file) {
        String relative = job.nameOf(file);
        return relative.startsWith("../") ? relative : "/" + relative;
    }

    String relativeTo(String base, Path file) {
        return specifier(
                (base.startsWith("/") ? job.settings().root().resolve("." + base) : folder.resolve(base)).normalize(),
                file);
    }

    private Future<Anchored> anchor(String signed, boolean isCaseSensitive) {
        String written = signed.replaceFirst("^!", "");
        if (signed.startsWith("!**")) {
            return Future.succeededFuture(written)
                    .map(glob -> new Anchored("", folder, new Glob(glob, isCaseSensitive), "", false));
        }
        String pattern = written.startsWith("**") ? "/" + written : written;
        return job.resolve(pattern, job.id(), ResolveMessages.Kind.GLOB).map(answer -> {
            if (answer.resolution() instanceof Resolution.Found found) {
                return split(pattern, found.id().path(), isCaseSensitive);
            }
            throw new IllegalArgumentException(((Resolution.Missing) answer.resolution()).problem());
        });
    }

    /** What the resolver put before the pattern's own end is a folder's name, whatever characters it has. */
    private static Anchored split(String pattern, String resolved, boolean isCaseSensitive) {
        int slash = pattern.indexOf('/');
        while (slash >= 0 && !resolved.contains(pattern.substring(slash))) {
            slash = pattern.indexOf('/', slash + 1);
        }
        if (slash < 0) {
            throw new IllegalArgumentException("\"" + pattern + "\" names no folder");
        }
        String tail = pattern.substring(slash);
        int at = resolved.lastIndexOf(tail);
        String added = resolved.substring(at + tail.length());
        String fixed = new Glob(tail).base();
        Path base = Path.of(resolved.substring(0, at) + fixed + "/").normalize();
        String rest = tail.split("/", fixed.split("/", -1).length + 1)[fixed.split("/", -1).length];
        var glob = new Glob(Glob.escape(FilePaths.slashed(base)) + "/" + rest + Glob.escape(added), isCaseSensitive);
        return new Anchored(pattern.substring(0, slash) + fixed, base, glob, added, ("/" + rest).contains("/."));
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
                asWritten = asWritten.substring(
                        0, asWritten.length() - pattern.added().length());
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
