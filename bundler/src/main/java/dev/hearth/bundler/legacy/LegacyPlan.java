package dev.hearth.bundler.legacy;

import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.plugin.ScriptMessages;
import io.vertx.core.json.JsonObject;
import java.util.List;

/**
 * The options of the build for old browsers, with their queries answered by browserslist.
 *
 * @param fields as {@code script-host/legacy/plan.js} describes them
 */
record LegacyPlan(JsonObject fields) {
    static LegacyPlan of(String options, Services services) {
        var request = JsonObject.of("root", services.root().toString(), "options", new JsonObject(options));
        return new LegacyPlan(services.callCompilers(ScriptMessages.Entry.LEGACY_PLAN, "build.legacy", request)
                .await());
    }

    boolean is(String flag) {
        return fields.getBoolean(flag);
    }

    List<String> list(String name) {
        return fields.getJsonArray(name).stream().map(Object::toString).toList();
    }

    /** Of Babel, core-js and their data. */
    String versions() {
        return fields.getString("versions");
    }

    String inlineScript(String name) {
        return fields.getJsonObject("scripts").getString(name);
    }
}
