package dev.hearth.plugin.config;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What running a config file gave, as the host script reports it, and what it was made from. */
record Evaluation(JsonObject report, Observations observations) {
    /** In Vite's shape, whatever the dialect. */
    JsonObject config() {
        return report.getJsonObject("config");
    }

    /** With the options as the plugins left them when they had started. */
    Evaluation after(JsonObject started) {
        JsonObject changed = report.copy();
        JsonObject config = changed.getJsonObject("config");
        for (Object item : started.getJsonArray("changes", new JsonArray())) {
            JsonArray path = ((JsonObject) item).getJsonArray("path");
            JsonObject owner = config;
            for (int i = 0; i < path.size() - 1; i++) {
                owner = groupIn(owner, path.getString(i));
            }
            owner.put(path.getString(path.size() - 1), ((JsonObject) item).getValue("value"));
        }
        if (started.containsKey("rollupOptions")) {
            JsonObject build = groupIn(config, "build");
            build.put(
                    build.containsKey("rolldownOptions") ? "rolldownOptions" : "rollupOptions",
                    started.getValue("rollupOptions"));
        }
        return new Evaluation(changed, observations);
    }

    private static JsonObject groupIn(JsonObject owner, String name) {
        JsonObject group = owner.getValue(name) instanceof JsonObject written ? written : new JsonObject();
        owner.put(name, group);
        return group;
    }

    /** Whether plugins have work to do after the config is known. */
    boolean hasHooks() {
        return report.getBoolean("hasHooks");
    }

    /** Whether a later start may take this in place of running the file. */
    boolean isReusable() {
        return report.getBoolean("repeatable") && !hasHooks();
    }

    /** Whether that is so for one with plugins too, provided that all which they read at their start is the same. */
    boolean isRepeatableIfObserved() {
        return report.getBoolean("repeatableIfObserved", false);
    }

    /** Whether another run of the file has come to the same options. */
    boolean agreesWith(Evaluation other) {
        return Stream.of("config", "variablesSet")
                .allMatch(part -> report.getJsonObject(part)
                        .encode()
                        .equals(other.report.getJsonObject(part).encode()));
    }

    List<String> warnings() {
        return report.getJsonArray("warnings").stream().map(Object::toString).toList();
    }

    /** With what the config wrote to {@code process.env}. */
    Map<String, String> environment(Map<String, String> real) {
        Map<String, String> environment = new HashMap<>(real);
        report.getJsonObject("variablesSet")
                .forEach(set -> environment.put(set.getKey(), String.valueOf(set.getValue())));
        return environment;
    }
}
