package dev.hearth.plugin.hooks;

import dev.hearth.engines.script.ScriptException;
import dev.hearth.plugin.config.LiveConfig;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.plugin.PluginMessages.Outcome;
import dev.hearth.protocol.plugin.PluginMessages.Outcomes;
import dev.hearth.protocol.plugin.PluginMessages.Work;
import dev.hearth.protocol.plugin.PluginMessages.Works;
import dev.hearth.protocol.settings.PluginSettings;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Takes a batch of modules through the load and transform hooks, in one crossing. */
public final class ModuleHooks {
    private ModuleHooks() {}

    public static Future<Outcomes> run(LiveConfig config, Works batch) {
        var works = new JsonArray();
        for (Work work : batch.works()) {
            PluginMessages.Part part = work.part();
            works.add(new JsonObject()
                    .put("hooks", part == null ? null : new JsonArray(part.hooks()))
                    .put("declared", part == null ? "" : part.declared())
                    .put("isCached", part != null && part.isCached())
                    .put("wantsMaps", part == null || part.wantsMaps())
                    .put("id", work.id().toString())
                    .put("code", work.code())
                    .put("language", work.language())
                    .put("loadThrough", Objects.toString(work.loadThrough(), ""))
                    .put("from", work.from().name())
                    .put("through", work.through().name()));
        }
        Path root = batch.scope().settings().root();
        return config.call("plugins/modules.run", new JsonObject().put("works", works))
                .map(reply -> {
                    List<Outcome> outcomes = new ArrayList<>();
                    for (Work work : batch.works()) {
                        outcomes.add(
                                outcomeOf(reply.getJsonArray("outcomes").getJsonObject(outcomes.size()), work, root));
                    }
                    return new Outcomes(outcomes);
                });
    }

    private static Outcome outcomeOf(JsonObject json, Work work, Path root) {
        JsonObject fault = json.getJsonObject("fault");
        return new Outcome(
                json.getString("code"),
                json.getString("loaded"),
                texts(json, "maps").toList(),
                json.getString("language", ""),
                PluginSettings.Stage.valueOf(
                        json.getString("reached", work.through().name())),
                json.getBoolean("repeatable", true),
                new Reads(
                        texts(json, "files").map(Path::of).toList(),
                        texts(json, "folders").map(Path::of).toList()),
                fault == null
                        ? null
                        : new ScriptException(fault, root).in(work.id().relativeTo(root), fault.getString("text", "")),
                seenIn(json));
    }

    private static PluginMessages.Seen seenIn(JsonObject json) {
        Map<String, String> shared = new TreeMap<>();
        json.getJsonObject("sharedInputs", new JsonObject())
                .forEach(list -> shared.put(list.getKey(), list.getValue().toString()));
        return new PluginMessages.Seen(json.getBoolean("isLoaded"), json.getBoolean("isPrivate", false), shared);
    }

    private static Stream<String> texts(JsonObject json, String name) {
        return json.getJsonArray(name, new JsonArray()).stream().map(Object::toString);
    }
}
