package dev.hearth.transform.plugins;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Futures;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.plugin.ScriptMessages.Entry;
import dev.hearth.protocol.settings.Settings;
import dev.hearth.transform.pipeline.Job;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The lists of what all of a known plugin's work depends on. The engine makes and checks them, and the cache carries
 * each under its digest. One instance serves one generation of the config.
 */
final class PluginInputs {
    private final Bus bus;
    private final String generation;
    private final Map<String, Future<?>> stored = new HashMap<>();

    /** The states of lists of code, which an engine keeps as it has loaded it. */
    private final Map<String, String> fixedStates = new HashMap<>();

    private record Check(Future<String> state) {}

    PluginInputs(Bus bus, String generation) {
        this.bus = bus;
        this.generation = generation;
    }

    boolean isFor(Settings settings) {
        return generation.equals(settings.plugins().generation());
    }

    /** Completes once the cache has been given these lists. */
    Future<?> store(Set<String> ids, Job job) {
        return Futures.mapAll(
                ids,
                id -> stored.computeIfAbsent(
                                id,
                                unused -> call(Entry.LIST_INPUTS, JsonObject.of("id", id), job)
                                        .onSuccess(reply -> job.putText(reply.getString("text"))))
                        .otherwiseEmpty());
    }

    Future<String> stateOf(String id, Job job) {
        String fixed = fixedStates.get(id);
        return fixed != null
                ? Future.succeededFuture(fixed)
                : job.session()
                        .remember(List.of(this, id), Check.class, () -> new Check(check(id, job)))
                        .state();
    }

    private Future<String> check(String id, Job job) {
        return job.getText(new Digest(id))
                .compose(text -> text.isEmpty()
                        ? Future.succeededFuture("")
                        : call(Entry.CHECK_INPUTS, JsonObject.of("text", text.get()), job)
                                .map(reply -> {
                                    if (reply.getBoolean("isFixed")) {
                                        fixedStates.put(id, reply.getString("state"));
                                    }
                                    return reply.getString("state");
                                }))
                .otherwise("");
    }

    private Future<JsonObject> call(Entry entry, JsonObject arguments, Job job) {
        return ScriptMessages.call(bus, job.session().scope(), entry, job.name(), arguments);
    }
}
