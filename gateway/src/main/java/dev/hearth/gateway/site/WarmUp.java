package dev.hearth.gateway.site;

import io.vertx.core.Vertx;

/**
 * Warms up the compilers once a page is open and its modules are loaded.
 *
 * @deprecated {@link AfterPage} does this among all else that waits for the page
 */
@Deprecated
public final class WarmUp {
    private static final long CHECK_MS = 100;

    private final Vertx vertx;
    private final LiveSite live;

    public WarmUp(Vertx vertx, LiveSite live) {
        this.vertx = vertx;
        this.live = live;
    }

    public void schedule() {
        vertx.setPeriodic(CHECK_MS, timer -> {
            if (live.tabs().areOpen() && live.site().graph().state().isPresent()) {
                vertx.cancelTimer(timer);
                new CompilerWarmUp(live.site()).compilers();
            }
        });
    }
}
