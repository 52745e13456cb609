package dev.hearth.resolver;

import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Kind;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.resolve.ResolveMessages.Tsconfig;
import dev.hearth.protocol.settings.Scope;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Answers the questions of one epoch, and remembers them. One thread at a time may use it. */
final class Resolver {
    private final Scope scope;
    private final FileTree tree;
    private final Aliases aliases;
    private final Tsconfigs tsconfigs;
    private final Map<Kind, Rules> rules = new EnumMap<>(Kind.class);
    private final Map<String, Answer> answers = new HashMap<>();

    Resolver(Scope scope) {
        this.scope = scope;
        this.tree =
                new FileTree(scope.settings().root(), scope.settings().resolve().preserveSymlinks());
        this.aliases = new Aliases(scope.settings().resolve().aliases());
        this.tsconfigs = new Tsconfigs(tree);
    }

    boolean serves(Scope other) {
        return scope.epoch() == other.epoch()
                && scope.settings().root().equals(other.settings().root());
    }

    Tsconfig tsconfig(Path file) {
        return tsconfigs.governing(FilePaths.slashed(file)).answer();
    }

    Answer resolve(Question question) {
        String importer = isOnDisk(question.importer())
                ? question.importer().path()
                : tree.root().slashed() + "/index.js";
        String folder = importer.substring(0, importer.lastIndexOf('/') + 1);
        String specifier = aliased(question);
        boolean mappable = scope.settings().resolve().tsconfigPaths() && !Specifier.isPath(specifier);
        Tsconfigs.Governing tsconfig = mappable ? tsconfigs.governing(importer) : null;
        String key = folder + '\0' + question.kind() + (tsconfig == null ? "" : tsconfig.name()) + '\0' + specifier;
        Answer answer = answers.get(key);
        if (answer == null) {
            answer = search(specifier, folder, question.kind(), tsconfig, tree);
            if (answer.resolution() instanceof Resolution.Missing && mayBeNew(specifier)) {
                var fresh = new FileTree(
                        scope.settings().root(), scope.settings().resolve().preserveSymlinks());
                answer = search(specifier, folder, question.kind(), tsconfig, fresh);
            }
            answers.put(key, answer);
        }
        return answer;
    }

    /** A hook may write a file and import it, after this epoch has listed its folder. */
    private boolean mayBeNew(String specifier) {
        return !scope.settings().plugins().hooks().isEmpty()
                && (Specifier.isPath(specifier) || specifier.startsWith("file:"));
    }

    /** A plugin may give its module an id such as {@code /made.js}, which imports as a file in the root would. */
    private boolean isOnDisk(ModuleId importer) {
        return importer.isFile()
                && (importer.isInPackage()
                        || importer.path().startsWith(tree.root().slashed() + "/")
                        || isBesideFiles(importer.file()));
    }

    private static boolean isBesideFiles(Path file) {
        Path folder = FilePaths.folderOf(file);
        return file.toFile().exists()
                || (folder.getParent() != null && folder.toFile().exists());
    }

    /** An alias may name a whole file, with the query or the fragment written after it. */
    private String aliased(Question question) {
        String written = question.specifier();
        String whole = aliases.apply(written);
        int end = UrlPaths.endOfPath(written.isEmpty() ? "" : written.substring(1)) + 1;
        return !whole.equals(written) || end >= written.length() || question.kind() == Kind.GLOB
                ? whole
                : aliases.apply(written.substring(0, end)) + written.substring(end);
    }

    private Answer search(
            String specifier, String folder, Kind kind, Tsconfigs.@Nullable Governing tsconfig, FileTree files) {
        var lookups = new Lookups();
        Rules chosen = rules.computeIfAbsent(
                kind, unused -> Rules.of(kind, scope.settings().resolve()));
        Resolution resolution;
        try {
            resolution = new Search(scope.settings(), chosen, files, tsconfig, lookups)
                    .resolve(specifier, files.named(folder));
        } catch (InvalidPathException e) {
            resolution = new Resolution.Missing(
                    "\"" + specifier + "\" is not a valid path: " + e.getReason(), "correct the import.");
        }
        return new Answer(resolution, lookups.toList());
    }
}
