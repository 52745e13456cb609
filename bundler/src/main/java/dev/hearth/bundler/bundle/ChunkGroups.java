package dev.hearth.bundler.bundle;

import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.settings.BuildOptions;
import io.vertx.core.json.JsonArray;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The sets of modules that must have chunks of their own. esbuild cuts chunks by which entries reach a module, so each
 * set gets an entry that imports just it, and whose own output is thrown away.
 *
 * <p>A set is either named by {@code manualChunks}, or is one set-up script: a chunk runs after all the chunks that it
 * imports, so a script that is imported before a shared module can run before that only from a chunk of its own.
 */
final class ChunkGroups {
    static final String PREFIX = "group.";

    private final Map<BuildModule, String> names = new LinkedHashMap<>();
    private final Set<BuildModule> setUps = new LinkedHashSet<>();

    /** Asks the config which chunk each module belongs in. */
    void addManual(BuildOptions.ManualChunks manual, Collection<BuildModule> modules, Services services) {
        String function = manual.function();
        for (BuildModule module : modules) {
            if (function != null
                    && !module.isPageEntry()
                    && !module.id().path().startsWith(BuiltIns.PREFIX)
                    && services.call(function, JsonArray.of(module.id().toString())) instanceof String name
                    && !name.isEmpty()) {
                names.put(module, name);
            }
        }
        manual.specifiers().forEach((name, specifiers) -> {
            for (String specifier : specifiers) {
                modules.stream()
                        .filter(matcherOf(specifier, services))
                        .forEach(module -> names.putIfAbsent(module, name));
            }
        });
    }

    /** Finds the set-up scripts that would run too late in these chunks, and says whether there is a new one. */
    boolean addLateSetUps(List<Chunk> chunks, LoadOrder order, ImportUses uses) {
        int known = setUps.size();
        for (Chunk start : chunks) {
            Map<BuildModule, Integer> due = start.facade == null ? Map.of() : order.runOrderOf(start.facade);
            int latest = -1;
            for (Chunk chunk : start.closure()) {
                // An entry has run before any lazy chunk, which cannot change that.
                boolean hasRun = chunk != start && chunk.role == Chunk.Role.ENTRY;
                int before = latest;
                for (BuildModule module : hasRun ? Set.<BuildModule>of() : chunk.lengths.keySet()) {
                    int position = due.getOrDefault(module, -1);
                    if (position >= 0 && position < before && uses.isSetUp(module)) {
                        setUps.add(module);
                    }
                    latest = module.sheet() == null ? Math.max(latest, position) : latest;
                    // Inside a shared chunk esbuild has an order of its own, in which CommonJS is only defined early.
                    before = module.sheet() == null && !module.isCommonJs() ? Math.max(before, position) : before;
                }
            }
        }
        return setUps.size() > known;
    }

    /** The text of each set's entry, by its file name. */
    Map<String, String> entries(Stage stage) {
        Map<String, String> scripts = new LinkedHashMap<>();
        Function<BuildModule, String> importOf = module -> "import \"" + stage.of(module) + "\";\n";
        names.forEach((module, name) ->
                scripts.merge("./" + PREFIX + Digest.of(name).brief() + ".js", importOf.apply(module), String::concat));
        setUps.forEach(module -> scripts.put("./" + PREFIX + module.key() + ".js", importOf.apply(module)));
        return scripts;
    }

    void name(List<Chunk> chunks) {
        for (Chunk chunk : chunks) {
            if (chunk.role == Chunk.Role.SHARED) {
                Stream.concat(chunk.lengths.keySet().stream(), chunk.marked.stream())
                        .map(names::get)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .ifPresent(name -> chunk.title = name);
            }
        }
    }

    /** A package's name stands for all of it, as imports go past its index to the files that they use. */
    private static Predicate<BuildModule> matcherOf(String specifier, Services services) {
        var question = new Question(
                specifier, ModuleId.of(services.root().resolve("index.html")), ResolveMessages.Kind.IMPORT);
        ResolveMessages.Answer answer =
                services.resolve(List.of(question)).await().get(0);
        services.noteReads(answer.lookups());
        if (!(answer.resolution() instanceof Resolution.Found found)) {
            throw new DiagnosticException(
                    "manualChunks", "cannot find \"" + specifier + "\"", "correct it, or install the package.");
        }
        String folder = "/node_modules/" + specifier + "/";
        return module -> module.id().equals(found.id()) || module.id().path().contains(folder);
    }
}
