package dev.hearth.gateway.site;

import dev.hearth.gateway.graph.Services;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.settings.PluginSettings;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * All that the first page does not need, in its order: the plugins' engine and their postponed hooks, warming
 * compilers, the replay of saved modules, and a first save. It waits until the page has run and the graph is quiet.
 */
public final class AfterPage {
    private static final long TICK_MS = 250;
    private static final int QUIET_TICKS = 3;

    /** Plugins may have something to say or to write, so they are started even if no page comes. */
    private static final int TICKS_WITHOUT_PAGE = 12;

    /** A server that is killed would otherwise have saved nothing. */
    private static final long SAVE_AFTER_MS = 20_000;

    private final Vertx vertx;
    private final LiveSite live;
    private final Terminal terminal;
    private final SlowStart slowStart;
    private @Nullable Site site;
    private OptionalLong lastState = OptionalLong.empty();
    private int quietTicks;
    private boolean hasPageRun;
    private boolean isDone;

    public AfterPage(Vertx vertx, LiveSite live, Terminal terminal) {
        this.vertx = vertx;
        this.live = live;
        this.terminal = terminal;
        this.slowStart = new SlowStart(terminal);
    }

    public void schedule() {
        live.tabs().listen((message, socket) -> hasPageRun |= "started".equals(message.getValue("type")));
        vertx.setPeriodic(0, TICK_MS, timer -> tick());
    }

    private void tick() {
        Site current = live.site();
        if (current != site) {
            site = current;
            isDone = false;
            current.graph().replay().listen(new ReplayVerdicts(vertx, live, current, terminal));
        }
        if (isDone) {
            return;
        }
        OptionalLong state = current.resumption().isAheadOfGraph()
                ? OptionalLong.empty()
                : current.graph().state();
        boolean isLoading = state.isEmpty() || current.packages().isBundling();
        quietTicks = !isLoading && state.equals(lastState) ? quietTicks + 1 : 0;
        lastState = state;
        boolean isUp = live.tabs().areOpen() && (hasPageRun || !current.isPacked());
        if (quietTicks >= (isUp ? QUIET_TICKS : TICKS_WITHOUT_PAGE)) {
            isDone = true;
            begin(current);
        }
    }

    private void begin(Site current) {
        Services services = current.services();
        services.savedRequests().wake();
        slowStart.report(services.bus());
        current.resumption().offerPage();
        live.warmUp();
        var warmUp = new CompilerWarmUp(current);
        boolean isOpen = live.tabs().areOpen();
        Future<?> compilers = isOpen ? warmUp.compilers() : Future.succeededFuture();
        Future<?> plugins = current.settings().plugins().has(PluginSettings.Feature.SERVER)
                ? services.callPlugins(ScriptMessages.Entry.AFTER_PAGE, "config", new JsonObject())
                : Future.succeededFuture();
        plugins.onFailure(failure -> {
                    if (!current.isReplaced()) {
                        terminal.error(Diagnostic.from("config", failure));
                    }
                })
                .compose(started -> current.graph().replay().showSources())
                .compose(shown -> isOpen ? Future.join(compilers, warmUp.plugins()) : Future.succeededFuture())
                .compose(warm -> current.graph().replay().start())
                .onComplete(replayed -> vertx.setTimer(SAVE_AFTER_MS, timer -> live.savePage()));
    }
}
