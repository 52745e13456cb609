package dev.hearth.plugin.config;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Brings a config's plugins to the point where the settings are known: by starting them, or from the memory of an
 * earlier start. In that case the engine starts when it is first needed, and must then come to the same.
 */
final class PluginStart {
    private final LiveConfig config;
    private final LiveConfig.Host host;
    private final Invocation invocation;
    private final PluginMemory memory;
    private PluginMemory.@Nullable Start start;

    PluginStart(LiveConfig config, LiveConfig.Host host, Invocation invocation, PluginMemory memory) {
        this.config = config;
        this.host = host;
        this.invocation = invocation;
        this.memory = memory;
        if (!invocation.force() && !invocation.isForProduction()) {
            memory.read();
        }
    }

    Optional<PluginMemory.Start> remembered() {
        return memory.lastStart();
    }

    /** Empty if the env files or the command line now tell the plugins something else. */
    Optional<PluginSettings> resume(PluginMemory.Start last, Settings plain, String generation) {
        if (!last.settingsKey().equals(keyOf(plain))) {
            return Optional.empty();
        }
        config.demote(memory.demotedUnder(configKey(last.evaluation())));
        config.onLateStart((evaluation, hooks) -> {
            if (!evaluation.agreesWith(last.evaluation())
                    || !hooks.encode().equals(last.hooks().encode())) {
                memory.distrustStart();
                host.restart(config);
            }
        });
        return Optional.of(adopt(last, generation));
    }

    /** Gives the host script's list of the hooks. */
    Future<JsonObject> run(Evaluation evaluation, Settings plain) {
        config.demote(memory.demotedUnder(configKey(evaluation)));
        return config.startPlugins(plain);
    }

    PluginSettings adopt(Evaluation evaluation, Settings plain, JsonObject hooks, String generation) {
        return adopt(new PluginMemory.Start(evaluation, keyOf(plain), hooks), generation);
    }

    /** Stores what the plugins have read, and gives the eras that their work so far belongs to. */
    Future<Map<String, String>> checkpoint() {
        Future<?> learnt = config.isRunning()
                ? config.call("grades/grades.report", new JsonObject())
                        .onSuccess(report -> memory.learn(report, requireNonNull(start)))
                : Future.succeededFuture();
        return learnt.map(done -> {
            if (config.hasLostAnEngine()) {
                memory.endEras();
            }
            try {
                memory.write();
                return memory.tokens();
            } catch (IOException e) {
                // The cache has said already if its folder cannot be written.
                return Map.of();
            }
        });
    }

    private PluginSettings adopt(PluginMemory.Start made, String generation) {
        start = made;
        Digest key = configKey(made.evaluation());
        String printed = String.valueOf(made.evaluation().report().getValue("programOutputs"))
                + made.hooks().getValue("programOutputs");
        Map<String, String> eras = memory.enterEras(
                HookList.groupsIn(made.hooks()), Digest.ofParts(key.hex(), made.settingsKey(), printed));
        return HookList.read(made.hooks(), generation, key).withKeys(key.hex(), eras);
    }

    private Digest configKey(Evaluation evaluation) {
        return evaluation.observations().digest(invocation.folder());
    }

    /** The address is left out, as a free port differs from start to start. */
    private String keyOf(Settings settings) {
        JsonObject told = host.describe(settings);
        told.remove("host");
        told.remove("port");
        return Digest.of(told.encode()).hex();
    }
}
