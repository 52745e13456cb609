package dev.hearth.engines.script;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.engines.Handover;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One process that runs the host script. Each side sends lines of JSON: {@code {id, call, args}}, answered by
 * {@code {id, result}} or {@code {id, error}}; a call with no id gets no answer. Any thread may call, and gets its
 * reply on its own context. An engine that owes answers and stays silent for the deadline is killed.
 */
public final class Engine {
    private static final int CHECKS_PER_DEADLINE = 4;
    private static final int RETIRED_STATUS = 75;
    private static final Pattern COLOUR = Pattern.compile("\033\\[[\\d;]*[A-Za-z]");

    private final Vertx vertx;
    private final Context context;
    private final Lines process;
    private final Map<String, Service> services;
    private final Path folder;
    private final Terminal terminal;
    private final long deadlineMillis;
    private final long watchdog;
    private final Map<Integer, Promise<JsonObject>> pending = new ConcurrentHashMap<>();
    private final AtomicInteger ids = new AtomicInteger();
    private final AtomicInteger silentChecks = new AtomicInteger();
    private final Promise<Void> ended = Promise.promise();
    private volatile String activity = "a script";
    private volatile @Nullable Diagnostic end;
    private volatile boolean retired;

    /** Something that the script can ask of the server. */
    public interface Service {
        Future<?> call(JsonObject arguments);
    }

    Engine(
            Vertx vertx,
            Lines process,
            Map<String, Service> services,
            Path folder,
            long deadlineMillis,
            Terminal terminal) {
        this.vertx = vertx;
        this.context = vertx.getOrCreateContext();
        this.process = process;
        this.services = services;
        this.folder = folder;
        this.terminal = terminal;
        this.deadlineMillis = deadlineMillis;
        this.watchdog = vertx.setPeriodic(deadlineMillis / CHECKS_PER_DEADLINE, timer -> checkPulse());
        process.listen(line -> Handover.unlessStopped(() -> receive(line)), this::print, this::exited);
    }

    /**
     * Calls a function of the host script. What it throws comes back as a {@link ScriptException}, and the engine's
     * death as a {@link DiagnosticException}.
     *
     * @param name the module's path in {@code script-host}, a dot, and the function's name
     */
    public Future<JsonObject> call(String name, JsonObject arguments) {
        Promise<JsonObject> reply = ((ContextInternal) vertx.getOrCreateContext()).promise();
        int id = ids.incrementAndGet();
        pending.put(id, reply);
        process.send(new JsonObject()
                .put("id", id)
                .put("call", name)
                .put("args", arguments)
                .encode());
        failPendingIfEnded();
        return reply.future();
    }

    /** A call that needs no answer. */
    public void tell(String name, JsonObject arguments) {
        process.send(new JsonObject().put("call", name).put("args", arguments).encode());
    }

    public boolean hasEnded() {
        return end != null;
    }

    /** Whether it ended of its own accord, because code that it had loaded has changed on disk. */
    boolean hasRetired() {
        return retired;
    }

    boolean isIdle() {
        return pending.isEmpty();
    }

    /** Completes when the process is gone, for whatever reason, on a thread of the engine's. */
    public Future<Void> ended() {
        return ended.future();
    }

    public void stop() {
        endWith(Diagnostic.of(process.name(), "the engine was stopped", "reload the page."));
    }

    private void endWith(Diagnostic reason) {
        if (end == null) {
            end = reason;
            vertx.cancelTimer(watchdog);
            process.kill();
        }
        failPendingIfEnded();
    }

    private void failPendingIfEnded() {
        Diagnostic reason = end;
        if (reason != null) {
            pending.values().removeIf(reply -> {
                Handover.unlessStopped(() -> reply.tryFail(new DiagnosticException(reason)));
                return true;
            });
        }
    }

    private void checkPulse() {
        if (pending.isEmpty()) {
            silentChecks.set(0);
        } else if (silentChecks.incrementAndGet() > CHECKS_PER_DEADLINE) {
            endWith(Diagnostic.of(
                    process.name(),
                    activity + " has not returned for " + deadlineMillis + " ms, so its engine was stopped",
                    "look for an endless loop there. For slow work, raise HEARTH_ENGINE_DEADLINE_MS."));
        } else if (silentChecks.get() > 1) {
            tell("pulse.answer", new JsonObject());
        }
    }

    private void exited(int status) {
        retired = status == RETIRED_STATUS;
        endWith(Diagnostic.of(
                process.name(),
                "the engine ended with status " + status + "; it was last running " + activity,
                "see its output in the terminal. It starts again when it is next needed."));
        ended.complete();
    }

    private void print(String line) {
        terminal.info(COLOUR.matcher(line).replaceAll(""));
    }

    private void receive(String line) {
        silentChecks.set(0);
        JsonObject message;
        try {
            message = new JsonObject(line);
        } catch (DecodeException notOurs) {
            print(line);
            return;
        }
        String call = message.getString("call");
        if (call == null) {
            settle(message);
        } else if (call.equals("activity")) {
            activity = message.getJsonObject("args").getString("name", activity);
        } else {
            context.runOnContext(unused -> serve(call, message));
        }
    }

    private void settle(JsonObject message) {
        Promise<JsonObject> reply = pending.remove(message.getInteger("id", 0));
        if (reply != null && message.containsKey("error")) {
            reply.tryFail(new ScriptException(message.getJsonObject("error"), folder));
        } else if (reply != null) {
            reply.tryComplete(requireNonNullElse(message.getJsonObject("result"), new JsonObject()));
        }
    }

    private void serve(String call, JsonObject message) {
        Service service =
                services.getOrDefault(call, arguments -> Future.failedFuture(call + " is not available here"));
        Future.succeededFuture(message.getJsonObject("args"))
                .compose(service::call)
                .onComplete(outcome -> {
                    if (message.containsKey("id")) {
                        var reply = new JsonObject().put("id", message.getInteger("id"));
                        if (outcome.succeeded()) {
                            reply.put("result", outcome.result());
                        } else {
                            reply.put("error", ScriptException.encode(outcome.cause()));
                        }
                        process.send(reply.encode());
                    }
                });
    }
}
