package dev.hearth.transform.compilers;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.FilterMatcher;
import dev.hearth.protocol.settings.PluginSettings.Filter;
import dev.hearth.protocol.settings.TextPattern;
import dev.hearth.transform.pipeline.Job;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A framework's plugin as the config has it: its options, and the files that it is for. */
public final class Framework {
    private final @Nullable String options;
    private final FilterMatcher files;
    private final boolean choosesFiles;
    private final boolean keepsState;

    private Framework(@Nullable String options) {
        var json = new JsonObject(requireNonNullElse(options, "{}"));
        this.options = options;
        this.files = new FilterMatcher(new Filter(patterns(json, "include"), patterns(json, "exclude")));
        this.keepsState = !Boolean.FALSE.equals(json.getValue("prefreshEnabled"));
        this.choosesFiles = json.containsKey("include");
    }

    public static Framework named(String name, Job job) {
        return job.session()
                .remember(
                        "framework " + name,
                        Framework.class,
                        () -> new Framework(
                                job.settings().compile().frameworks().get(name)));
    }

    public boolean isOn() {
        return options != null;
    }

    /** {@code usually} says whether it would be, were there no {@code include} option. */
    public boolean isFor(ModuleId id, boolean usually) {
        return isOn() && (usually || choosesFiles) && files.passes(id.path());
    }

    /** Whether React's or Preact's state is to be kept across edits to a module. */
    public boolean refreshes(ModuleId id) {
        return keepsState && isFor(id, true);
    }

    /** A copy, without the options that only choose files. */
    public JsonObject options() {
        var json = new JsonObject(requireNonNullElse(options, "{}"));
        json.remove("include");
        json.remove("exclude");
        return json;
    }

    private static List<TextPattern> patterns(JsonObject options, String name) {
        return options.getJsonArray(name, new JsonArray()).stream()
                .map(JsonObject.class::cast)
                .map(pattern -> new TextPattern(pattern.getString("$regexp"), pattern.getString("flags")))
                .toList();
    }
}
