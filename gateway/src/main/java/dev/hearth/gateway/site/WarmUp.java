package dev.hearth.gateway.site;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.protocol.module.ModuleId;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Collectors;

/**
 * After a start from the cache no compiler has run, and the first edit would wait for one to start. So once a page is
 * open and has been quiet for a moment, a few modules of each kind are compiled for practice.
 */
public final class WarmUp {
    private static final long QUIET_MS = 1000;
    private static final int SAMPLES_PER_KIND = 4;

    private final Vertx vertx;
    private final LiveSite live;
    private OptionalLong lastState = OptionalLong.empty();

    public WarmUp(Vertx vertx, LiveSite live) {
        this.vertx = vertx;
        this.live = live;
    }

    public void schedule() {
        vertx.setPeriodic(QUIET_MS, timer -> {
            OptionalLong state = live.tabs().areOpen() ? live.site().graph().state() : OptionalLong.empty();
            if (state.isPresent() && state.equals(lastState)) {
                vertx.cancelTimer(timer);
                live.site().services().warmUp(samples());
            }
            lastState = state;
        });
    }

    private List<ModuleId> samples() {
        return live.site().graph().nodes().stream()
                .filter(node ->
                        node.isLoaded() && node.id().isFile() && !node.id().isInPackage())
                .map(ModuleNode::id)
                .collect(Collectors.groupingBy(id -> id.extension() + id.query().isEmpty()))
                .values()
                .stream()
                .flatMap(ids -> ids.stream().limit(SAMPLES_PER_KIND))
                .toList();
    }
}
