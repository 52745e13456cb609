package dev.hearth.plugin.config;

import dev.hearth.engines.script.Engines;
import dev.hearth.engines.script.ScriptException;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.settings.ConfigOutline;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.PluginSettings;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads a config for {@code hearth doctor}. It starts no plugin, so one that acts at a build's end does not. */
public record ConfigExaminer(
        Invocation invocation, Map<String, String> environment, Engines engines, LiveConfig.Host host) {
    public Future<ConfigOutline> outline() {
        return ConfigFile.find(invocation, new HashSet<>())
                .map(file -> file.isJson() ? Future.succeededFuture(ofJson(file)) : ofScript(file))
                .orElseGet(() -> Future.succeededFuture(ConfigOutline.NONE));
    }

    private ConfigOutline ofJson(ConfigFile file) {
        JsonObject config = JsonConfig.read(file.path(), nameOf(file));
        List<String> options = config.stream()
                .flatMap(option -> option.getValue() instanceof JsonObject group
                                && !option.getKey().equals("define")
                        ? group.fieldNames().stream().map(inner -> option.getKey() + "." + inner)
                        : Stream.of(option.getKey()))
                .toList();
        return new ConfigOutline(
                nameOf(file),
                file.dialect(),
                "",
                options,
                List.of(),
                unread(file, config).toList());
    }

    private Future<ConfigOutline> ofScript(ConfigFile file) {
        var config = new LiveConfig(engines, file.request(invocation), environment, host);
        return config.evaluate()
                .compose(evaluation -> config.call("config/outline.outline", new JsonObject())
                        .map(outline -> read(file, outline, evaluation)))
                .recover(failure -> Future.failedFuture(ScriptException.explained(failure, nameOf(file), "")))
                .eventually(config::close);
    }

    private ConfigOutline read(ConfigFile file, JsonObject outline, Evaluation evaluation) {
        List<ConfigOutline.Plugin> plugins = outline.getJsonArray("plugins").stream()
                .map(JsonObject.class::cast)
                .map(plugin -> new ConfigOutline.Plugin(
                        plugin.getString("name"),
                        plugin.getBoolean("isBuiltIn"),
                        ConfigOutline.Sharing.valueOf(plugin.getString("sharing"))))
                .toList();
        return new ConfigOutline(
                nameOf(file),
                file.dialect(),
                outline.getString("engine"),
                texts(outline, "options").toList(),
                plugins,
                Stream.concat(unread(file, evaluation.config()), texts(outline, "notHonoured"))
                        .toList());
    }

    /** Reads the options as {@link ConfigLoader} does. */
    private Stream<String> unread(ConfigFile file, JsonObject config) {
        var options = Options.of(nameOf(file), config);
        Path root = new SettingsReader(invocation, environment, new HashSet<>())
                .read(options, PluginSettings.NONE)
                .root();
        EntryFile.readAll(options, root);
        options.accept("logLevel", "debug");
        var forBuild = Options.of(nameOf(file), config);
        try {
            new BuildReader(forBuild, root).read();
        } catch (DiagnosticException refused) {
            String build = "the build, as " + refused.diagnostic().problem();
            return Stream.concat(options.unread().stream().map(option -> "the option " + option), Stream.of(build));
        }
        return Stream.concat(options.unread().stream(), forBuild.child("build").unread().stream())
                .map(option -> "the option " + option);
    }

    private String nameOf(ConfigFile file) {
        return FilePaths.relative(invocation.folder(), file.path());
    }

    private static Stream<String> texts(JsonObject owner, String name) {
        return owner.getJsonArray(name).stream().map(Object::toString);
    }
}
