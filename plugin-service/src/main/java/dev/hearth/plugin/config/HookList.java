package dev.hearth.plugin.config;

import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.PluginSettings.Filter;
import dev.hearth.protocol.settings.PluginSettings.Hook;
import dev.hearth.protocol.settings.TextPattern;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.stream.Stream;

/** Reads the host script's list of the plugins' hooks. */
final class HookList {
    private HookList() {}

    /** The digest counts for options that are functions, and for the plugins that the user has declared cacheable. */
    static PluginSettings read(JsonObject list, String generation, Digest config) {
        return new PluginSettings(
                generation,
                objects(list, "hooks").map(hook -> hook(hook, config)).toList(),
                texts(list, "routesBefore").toList(),
                texts(list, "routesAfter").toList(),
                texts(list, "features").map(PluginSettings.Feature::valueOf).toList());
    }

    static List<String> groupsIn(JsonObject list) {
        return texts(list, "groups").toList();
    }

    private static Hook hook(JsonObject hook, Digest config) {
        String key = hook.getString("cacheKey");
        JsonObject gathers = hook.getJsonObject("gathers");
        return new Hook(
                hook.getString("plugin"),
                PluginSettings.Kind.valueOf(hook.getString("kind")),
                PluginSettings.Stage.valueOf(hook.getString("stage")),
                filter(hook.getJsonObject("id")),
                filter(hook.getJsonObject("code")),
                key != null && hook.getBoolean("needsConfigText", false) ? key + config.hex() : key,
                hook.getString("group"),
                PluginSettings.Caching.valueOf(hook.getString("reuse")),
                gathers == null ? null : filter(gathers));
    }

    private static Filter filter(JsonObject filter) {
        return new Filter(patterns(filter, "include"), patterns(filter, "exclude"));
    }

    private static List<TextPattern> patterns(JsonObject filter, String name) {
        return objects(filter, name)
                .map(pattern -> new TextPattern(pattern.getString("$regexp"), pattern.getString("flags")))
                .toList();
    }

    private static Stream<JsonObject> objects(JsonObject owner, String name) {
        return owner.getJsonArray(name).stream().map(JsonObject.class::cast);
    }

    private static Stream<String> texts(JsonObject owner, String name) {
        return owner.getJsonArray(name).stream().map(Object::toString);
    }
}
