package dev.hearth.engines.script;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An engine for work that keeps no state: started when needed, again after a crash, and stopped when left idle. */
public final class OnDemandEngine {
    private final Vertx vertx;
    private final Supplier<Engine> start;
    private final Duration idleLimit;
    private @Nullable Engine engine;
    private boolean used;

    /** Only one verticle's context may call it. */
    public OnDemandEngine(Vertx vertx, Supplier<Engine> start, Duration idleLimit) {
        this.vertx = vertx;
        this.start = start;
        this.idleLimit = idleLimit;
    }

    public Future<JsonObject> call(String name, JsonObject arguments) {
        used = true;
        return Future.succeededFuture(name).compose(call -> {
            Engine asked = running();
            return asked.call(call, arguments)
                    .recover(failure ->
                            asked.hasRetired() ? running().call(call, arguments) : Future.failedFuture(failure));
        });
    }

    public void stop() {
        if (engine != null) {
            engine.stop();
        }
    }

    private Engine running() {
        if (engine == null || engine.hasEnded()) {
            Engine started = start.get();
            long timer = vertx.setPeriodic(idleLimit.toMillis(), tick -> {
                if (!used && started.isIdle()) {
                    started.stop();
                }
                used = false;
            });
            started.ended().onComplete(gone -> vertx.cancelTimer(timer));
            engine = started;
        }
        return engine;
    }
}
