package dev.hearth.plugin.config;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.ConfigMessages.Loaded;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Makes the settings, and keeps the last good ones. */
public final class ConfigLoader {
    private final Invocation invocation;
    private final Map<String, String> environment;
    private final Terminal terminal;
    private Settings lastGood;

    public ConfigLoader(Invocation invocation, Map<String, String> environment, Terminal terminal) {
        this.invocation = invocation;
        this.environment = environment;
        this.terminal = terminal;
        this.lastGood = Settings.defaults(invocation.folder());
    }

    public Future<Loaded> load() {
        Set<Path> sources = new LinkedHashSet<>();
        try {
            var options = Options.of("config", new JsonObject());
            lastGood = new SettingsReader(invocation, environment, sources).read(options, PluginSettings.NONE);
            options.unread().forEach(terminal::warnOnce);
            return Future.succeededFuture(new Loaded(lastGood, null));
        } catch (DiagnosticException e) {
            return Future.succeededFuture(new Loaded(lastGood.withSources(List.copyOf(sources)), e.diagnostic()));
        }
    }
}
