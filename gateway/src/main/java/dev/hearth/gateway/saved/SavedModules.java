package dev.hearth.gateway.saved;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.gateway.saved.GraphContents.SavedBundle;
import dev.hearth.gateway.saved.GraphContents.SavedModule;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.module.Reuse;
import dev.hearth.protocol.plugin.FilterMatcher;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.watch.WatchMessages.Change;
import io.vertx.core.Future;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The services' latest answers for every module, of this run and of earlier ones. Only the gateway's context may touch
 * it.
 *
 * <p>An answer of an earlier run is given out once, for the module's first load, and only if no path that it was made
 * from has changed. Those paths are watched from the moment that they were checked, so a module that is opened an hour
 * later is as safe as one on the first page. Answers that no page asks for are carried into the next saved graph.
 */
public final class SavedModules {
    /** With more bundles on top of each other, all are made again, as each costs a page some requests. */
    private static final int MOST_LAYERS = 5;

    private final PluginSettings plugins;
    private final Gatherers gatherers;
    private final Changes changes = new Changes();
    private final Map<ModuleId, Entry> entries = new LinkedHashMap<>();
    private final Set<ModuleId> untaken = new LinkedHashSet<>();
    private List<SavedBundle> untakenBundles = List.of();
    private Supplier<Future<?>> restorer = Future::succeededFuture;
    private @Nullable Future<?> restored;
    private @Nullable ModuleId outdatedComponent;
    private boolean hasEdits;

    private record Entry(SavedModule saved, long batch) {}

    public SavedModules(PluginSettings plugins) {
        this.plugins = plugins;
        this.gatherers = new Gatherers(plugins);
    }

    public Gatherers gatherers() {
        return gatherers;
    }

    /** The saved graph is read when a module is first needed, which a saved page puts off. */
    public void restoreBy(Supplier<Future<?>> reading) {
        restorer = reading;
    }

    public Future<?> restored() {
        if (restored == null) {
            restored = restorer.get().otherwiseEmpty();
        }
        return restored;
    }

    /**
     * Takes in what an earlier run saved, less all that has changed since.
     *
     * @param eras those that its plugins were in
     * @param isOutdated says which other modules must be made again
     */
    public void restore(
            GraphContents contents, List<Change> since, Map<String, String> eras, Predicate<ModuleId> isOutdated) {
        var stopped = new Changes();
        stopped.add(since, true);
        List<PluginSettings.Hook> changed = plugins.hooks().stream()
                .filter(hook ->
                        !Objects.equals(eras.get(hook.group()), plugins.eras().getOrDefault(hook.group(), "")))
                .toList();
        boolean resolvesAnew = changed.stream().anyMatch(hook -> hook.kind() == PluginSettings.Kind.RESOLVE);
        Predicate<ModuleId> isSeenAnew = seenBy(changed);
        boolean isAllSame = since.isEmpty() && changed.isEmpty();
        for (SavedModule saved : contents.modules()) {
            ModuleId id = saved.module().id();
            boolean isStale = stopped.touch(saved.module().reads(), 0) || isSeenAnew.test(id) || isOutdated.test(id);
            if (!isStale && (isAllSame || !gatherers.include(id))) {
                List<ResolveMessages.Answer> answers = saved.answers();
                boolean leadsElsewhere = resolvesAnew || (answers != null && stopped.redirect(answers, 0));
                entries.put(id, new Entry(leadsElsewhere ? saved.unresolved() : saved, 0));
                untaken.add(id);
            } else if (id.isFile() && id.query().isEmpty() && FileKinds.COMPONENTS.contains(id.extension())) {
                outdatedComponent = id;
            }
        }
        boolean bundlesHold = contents.bundles().stream()
                .noneMatch(saved -> stopped.touch(saved.bundle().reads(), 0));
        untakenBundles = bundlesHold ? contents.bundles() : List.of();
    }

    /** All that the restored answers were made from. Lookups that many modules share come as often. */
    public void forEachRead(Consumer<Reads> reads, Consumer<List<Path>> lookups) {
        untakenBundles.forEach(saved -> reads.accept(saved.bundle().reads()));
        for (Entry entry : entries.values()) {
            reads.accept(entry.saved().module().reads());
            requireNonNullElse(entry.saved().answers(), List.<ResolveMessages.Answer>of())
                    .forEach(answer -> lookups.accept(answer.lookups()));
        }
    }

    /** One of those that were saved and must be compiled again. */
    public Optional<ModuleId> outdatedComponent() {
        return Optional.ofNullable(outdatedComponent);
    }

    public void noteChanges(List<Change> batch) {
        changes.add(batch, false);
    }

    public long batchesOfChanges() {
        return changes.batches();
    }

    /** For a module's first load. The text is that of a page's inline script, and otherwise empty. */
    public Optional<SavedModule> take(ModuleId id, String inlineText) {
        return untaken.remove(id)
                ? current(id).filter(saved -> saved.inlineText().equals(inlineText))
                : Optional.empty();
    }

    public boolean hasBundles() {
        return !untakenBundles.isEmpty();
    }

    public List<SavedBundle> takeBundles() {
        List<SavedBundle> bundles = currentBundles();
        untakenBundles = List.of();
        return bundles;
    }

    /** Those of an earlier run that no page has asked for yet. */
    public List<ModuleId> untaken() {
        return List.copyOf(untaken);
    }

    /** What is known of a module, unless a path that it was made from has changed since. */
    public Optional<SavedModule> current(ModuleId id) {
        Entry entry = entries.get(id);
        if (entry == null || changes.touch(entry.saved().module().reads(), entry.batch())) {
            return Optional.empty();
        }
        if (changes.batches() > entry.batch() && untaken.contains(id) && gatherers.include(id)) {
            return Optional.empty();
        }
        List<ResolveMessages.Answer> answers = entry.saved().answers();
        return Optional.of(
                answers != null && changes.redirect(answers, entry.batch())
                        ? entry.saved().unresolved()
                        : entry.saved());
    }

    /**
     * The last version's answers, for a new version with the same imports, if each was found and nothing that decided
     * it has changed. A plugin may answer otherwise each time that it is asked.
     */
    public Optional<List<ResolveMessages.Answer>> answersFor(CompiledModule module) {
        Entry entry = entries.get(module.id());
        if (entry == null
                || plugins.has(PluginSettings.Feature.RESOLVING)
                || !questionsOf(module).equals(questionsOf(entry.saved().module()))) {
            return Optional.empty();
        }
        return Optional.ofNullable(entry.saved().answers())
                .filter(answers -> !changes.redirect(answers, entry.batch())
                        && answers.stream().allMatch(answer -> answer.resolution() instanceof Resolution.Found));
    }

    private static List<String> questionsOf(CompiledModule module) {
        return module.syntax().references().stream()
                .map(reference -> reference.kind() + " " + reference.specifier())
                .toList();
    }

    public void record(SavedModule saved) {
        CompiledModule module = saved.module();
        untaken.remove(module.id());
        // A file that a plugin writes, such as a list of types, is a change too, but to no module.
        Entry before = entries.get(module.id());
        hasEdits |= before != null
                && !gatherers.include(module.id())
                && changes.touch(before.saved().module().reads(), before.batch());
        if (module.fault() == null && module.reuse() != Reuse.NEVER) {
            entries.put(module.id(), new Entry(saved, changes.batches()));
        } else {
            entries.remove(module.id());
        }
    }

    public void forget(ModuleId id) {
        entries.remove(id);
        untaken.remove(id);
    }

    /** Whether a later start may be given what the graph holds for this module now. */
    public boolean maySave(ModuleId id) {
        // A plugin that gathers may still hold what an edit has removed, which a new engine would not.
        return entries.containsKey(id) && (!hasEdits || !gatherers.include(id) || gatherers.isKnown(id));
    }

    /**
     * What a later start may use.
     *
     * @param isInGraph says which modules the graph keeps up to date
     * @param bundles those in use
     */
    public GraphContents contents(Predicate<ModuleId> isInGraph, List<SavedBundle> bundles) {
        long depth = bundles.stream().map(SavedBundle::provided).distinct().count();
        List<SavedBundle> kept = bundles.isEmpty() ? currentBundles() : depth > MOST_LAYERS ? List.of() : bundles;
        Set<ModuleId> bundled = new HashSet<>();
        kept.forEach(saved -> saved.bundle().modules().forEach(module -> bundled.add(module.id())));
        List<SavedModule> modules = new ArrayList<>();
        entries.forEach((id, entry) -> {
            if (maySave(id) && (!id.path().startsWith(BuiltIns.BUNDLE) || bundled.contains(id))) {
                (isInGraph.test(id) ? Optional.of(entry.saved()) : current(id)).ifPresent(modules::add);
            }
        });
        return new GraphContents(modules, kept);
    }

    private List<SavedBundle> currentBundles() {
        boolean hold = untakenBundles.stream()
                .noneMatch(saved -> changes.touch(saved.bundle().reads(), 0));
        return hold ? untakenBundles : List.of();
    }

    /** A component's blocks are made from its whole file, so they count as seen with it. */
    private static Predicate<ModuleId> seenBy(List<PluginSettings.Hook> hooks) {
        List<FilterMatcher> filters = hooks.stream()
                .filter(hook -> hook.kind() != PluginSettings.Kind.RESOLVE)
                .map(hook -> new FilterMatcher(hook.id()))
                .toList();
        return id -> !filters.isEmpty()
                && !id.path().startsWith(BuiltIns.PREFIX)
                && filters.stream().anyMatch(filter -> filter.passes(id.toString()) || filter.passes(id.path()));
    }
}
