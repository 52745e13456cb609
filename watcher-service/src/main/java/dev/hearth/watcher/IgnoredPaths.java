package dev.hearth.watcher;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.Glob;
import dev.hearth.protocol.settings.TextPattern;
import dev.hearth.protocol.settings.WatchSettings;
import dev.hearth.protocol.watch.WatchMessages.Change;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The config's {@code server.watch.ignored}. What its globs and patterns match is never watched. Its functions live in
 * an engine, which a start must not wait for, so they are asked only about paths that have changed.
 */
final class IgnoredPaths implements Predicate<Path> {
    private final List<Glob> globs = new ArrayList<>();
    private final List<Glob> exceptions = new ArrayList<>();
    private final List<Pattern> patterns;
    private final WatchSettings.@Nullable Functions functions;

    /** Calls a function of the config with a path, and says whether the result is truthy. */
    interface Caller {
        CompletableFuture<Boolean> call(String handle, Path path);
    }

    IgnoredPaths(WatchSettings settings) {
        for (String text : settings.ignored()) {
            boolean isNegated = text.startsWith("!");
            String glob = isNegated ? text.substring(1) : text;
            (isNegated ? exceptions : globs).addAll(List.of(new Glob(glob), new Glob(glob + "/**")));
        }
        this.patterns =
                settings.ignoredPatterns().stream().map(TextPattern::compile).toList();
        this.functions = settings.ignoredByFunctions();
    }

    @Override
    public boolean test(Path path) {
        if (globs.isEmpty() && patterns.isEmpty()) {
            return false;
        }
        String text = FilePaths.slashed(path);
        return (matches(globs, text)
                        || patterns.stream()
                                .anyMatch(pattern -> pattern.matcher(text).find()))
                && !matches(exceptions, text);
    }

    boolean hasFunctions() {
        return functions != null;
    }

    /** The changed paths that a function ignores. One that fails ignores nothing, so that no edit is lost. */
    CompletableFuture<Set<Path>> askFunctions(List<Change> changes, Caller caller) {
        WatchSettings.Functions asked = requireNonNull(functions);
        Map<Path, CompletableFuture<Boolean>> verdicts = new HashMap<>();
        for (Change change : changes) {
            withFolders(change.path(), asked.root())
                    .forEach(path -> verdicts.computeIfAbsent(
                            path,
                            first -> asked.handles().stream()
                                    .map(handle -> caller.call(handle, path).exceptionally(failure -> false))
                                    .reduce((one, other) -> one.thenCombine(other, Boolean::logicalOr))
                                    .orElseThrow()));
        }
        return CompletableFuture.allOf(verdicts.values().toArray(CompletableFuture<?>[]::new))
                .thenApply(answered -> changes.stream()
                        .map(Change::path)
                        .filter(path -> !matches(exceptions, FilePaths.slashed(path))
                                && withFolders(path, asked.root())
                                        .map(verdicts::get)
                                        .anyMatch(CompletableFuture::join))
                        .collect(Collectors.toSet()));
    }

    private static Stream<Path> withFolders(Path path, Path root) {
        Predicate<Path> isBelowRoot = folder -> folder != null && folder.startsWith(root) && !folder.equals(root);
        return Stream.concat(Stream.of(path), Stream.iterate(path.getParent(), isBelowRoot, Path::getParent));
    }

    private static boolean matches(List<Glob> globs, String path) {
        return globs.stream().anyMatch(glob -> glob.matches(path));
    }
}
