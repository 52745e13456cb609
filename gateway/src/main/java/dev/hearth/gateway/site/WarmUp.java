package dev.hearth.gateway.site;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.transform.TransformMessages;
import io.vertx.core.Vertx;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * After a start from the cache no compiler has run, so the first edit would wait for one to start, and the next dozens
 * for it to be optimised. So once a page is open and has been quiet for a moment, modules of each kind are compiled to
 * warm them up, one at a time as edits are, until a real edit comes or the time is up.
 */
public final class WarmUp {
    private static final long QUIET_MS = 100;
    private static final long LONGEST_MS = 2000;
    private static final int MOST_ROUNDS = 100;
    /** Plugins see each warm-up compile too, so a project that has some gets only these. */
    private static final int FEW_ROUNDS = 4;

    /** So a kind that only a few modules have gets little more than those few rounds. */
    private static final int MODULES_PER_ROUND = 5;

    private final Vertx vertx;
    private final LiveSite live;
    private OptionalLong lastState = OptionalLong.empty();

    public WarmUp(Vertx vertx, LiveSite live) {
        this.vertx = vertx;
        this.live = live;
    }

    public void schedule() {
        vertx.setPeriodic(QUIET_MS, timer -> {
            boolean isUp = live.tabs().areOpen() && live.site().isSettled();
            OptionalLong state = isUp ? live.site().graph().state() : OptionalLong.empty();
            if (state.isPresent() && state.equals(lastState)) {
                vertx.cancelTimer(timer);
                begin(live.site());
            }
            lastState = state;
        });
    }

    private void begin(Site site) {
        Map<String, List<ModuleId>> byKind = site.graph().nodes().stream()
                .filter(node ->
                        node.isLoaded() && node.id().isFile() && !node.id().isInPackage())
                .map(ModuleNode::id)
                .collect(Collectors.groupingBy(id -> id.extension() + id.query().isEmpty()));
        int most = site.settings().plugins().hooks().isEmpty() ? MOST_ROUNDS : FEW_ROUNDS;
        List<ModuleId> samples = IntStream.range(0, most)
                .boxed()
                .flatMap(round -> byKind.values().stream()
                        .filter(ids -> round < Math.min(ids.size(), FEW_ROUNDS + ids.size() / MODULES_PER_ROUND))
                        .map(ids -> ids.get(round)))
                .toList();
        site.services().bus().request(TransformMessages.STATS, Nothing.NOTHING).onSuccess(stats -> {
            // A start that has compiled as much is warm already.
            if (stats.compiled() < samples.size()) {
                warmUp(site, samples.iterator(), System.currentTimeMillis() + LONGEST_MS);
            }
        });
    }

    private void warmUp(Site site, Iterator<ModuleId> samples, long untilMillis) {
        if (samples.hasNext()
                && System.currentTimeMillis() < untilMillis
                && site.graph().state().equals(lastState)) {
            site.graph().forgetOldLookups();
            site.services().warmUp(List.of(samples.next())).onSuccess(done -> warmUp(site, samples, untilMillis));
        }
    }
}
