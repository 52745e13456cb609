package dev.hearth.gateway.site;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.transform.TransformMessages;
import io.vertx.core.Future;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * After a start from the cache no compiler has run, so the first edit would wait for one to start, and the next dozens
 * for it to be optimised. So modules of each kind are compiled to warm them up, one at a time as edits are, until a
 * real edit comes or the time is up.
 */
final class CompilerWarmUp {
    private static final long LONGEST_MS = 2000;
    private static final int MOST_ROUNDS = 100;
    /** Plugins see each warm-up compile too, so those that are not known to be pure get only these. */
    private static final int FEW_ROUNDS = 4;
    /** So a kind that only a few modules have gets little more than those few rounds. */
    private static final int MODULES_PER_ROUND = 5;

    private final Site site;

    CompilerWarmUp(Site site) {
        this.site = site;
    }

    /** It needs no plugin, so it can run while their engine starts. */
    Future<?> compilers() {
        boolean hasHooks = !site.settings().plugins().hooks().isEmpty();
        return run(MOST_ROUNDS, id -> hasHooks ? id.plus(ModuleId.NO_PLUGINS) : id);
    }

    Future<?> plugins() {
        List<PluginSettings.Hook> hooks = site.settings().plugins().hooks();
        boolean areCached =
                hooks.stream().allMatch(hook -> hook.kind() == PluginSettings.Kind.RESOLVE || hook.cacheKey() != null);
        return run(hooks.isEmpty() ? 0 : areCached ? MOST_ROUNDS : FEW_ROUNDS, id -> id);
    }

    private Future<?> run(int rounds, UnaryOperator<ModuleId> variant) {
        Map<String, List<ModuleId>> byKind = site.graph().nodes().stream()
                .filter(node ->
                        node.isLoaded() && node.id().isFile() && !node.id().isInPackage())
                .map(ModuleNode::id)
                .collect(Collectors.groupingBy(id -> id.extension() + id.query().isEmpty()));
        List<ModuleId> samples = IntStream.range(0, rounds)
                .boxed()
                .flatMap(round -> byKind.values().stream()
                        .filter(ids -> round < Math.min(ids.size(), FEW_ROUNDS + ids.size() / MODULES_PER_ROUND))
                        .map(ids -> variant.apply(ids.get(round))))
                .toList();
        OptionalLong state = site.graph().state();
        // A start that has compiled as much is warm already.
        return site.services()
                .bus()
                .request(TransformMessages.STATS, Nothing.NOTHING)
                .compose(stats -> stats.compiled() < samples.size()
                        ? warmUp(samples.iterator(), state, System.currentTimeMillis() + LONGEST_MS)
                        : Future.succeededFuture())
                .otherwiseEmpty();
    }

    private Future<Void> warmUp(Iterator<ModuleId> samples, OptionalLong state, long untilMillis) {
        if (!samples.hasNext()
                || System.currentTimeMillis() > untilMillis
                || site.isReplaced()
                || !site.graph().state().equals(state)) {
            return Future.succeededFuture();
        }
        site.graph().forgetOldLookups();
        return site.services().warmUp(List.of(samples.next())).compose(done -> warmUp(samples, state, untilMillis));
    }
}
