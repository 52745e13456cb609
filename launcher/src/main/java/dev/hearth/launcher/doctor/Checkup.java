package dev.hearth.launcher.doctor;

import dev.hearth.launcher.ListenOptions;
import dev.hearth.launcher.Platform;
import dev.hearth.launcher.ProjectOptions;
import dev.hearth.launcher.Workspace;
import dev.hearth.protocol.bus.Address;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.settings.CacheSettings;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.ConfigOutline;
import dev.hearth.protocol.settings.Invocation;
import io.vertx.core.json.JsonObject;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a project's config comes to for the dev server and for a build, which may be given other options and plugins.
 *
 * @param fault the first, in reading the config or in starting the plugins of either
 * @param reachedFor what plugins asked for as they ran, and Hearth does not do
 * @param grades of the dev server's plugins, by what they did as they started
 * @param deep null unless it was asked for, and the plugins start
 */
record Checkup(
        ConfigOutline serving,
        ConfigOutline building,
        CacheSettings cache,
        @Nullable Diagnostic fault,
        List<String> reachedFor,
        @Nullable DeepCheck deep,
        List<PluginMessages.Grade> grades) {

    private record Started(
            ConfigOutline outline,
            CacheSettings cache,
            @Nullable Diagnostic fault,
            List<PluginMessages.Grade> grades) {
        static final Started NONE = new Started(ConfigOutline.NONE, CacheSettings.DEFAULTS, null, List.of());
    }

    /** It works in a folder of its own, so that Hearth adds nothing to the project. */
    static Checkup of(ProjectOptions project, boolean isDeep) throws IOException {
        Path scratch = Files.createTempDirectory("hearth-doctor").toRealPath();
        try {
            project.keepCacheIn(scratch.resolve("cache"));
            var findings = new Findings();
            Path outDir = scratch.resolve("dist");
            Started served = start(project, false, overrides(), findings);
            // A plugin may empty the output's folder as it starts.
            JsonObject elsewhere = overrides().put("build", JsonObject.of("outDir", outDir.toString()));
            Started built = served.fault() == null ? start(project, true, elsewhere, findings) : Started.NONE;
            Diagnostic fault = served.fault() == null ? built.fault() : served.fault();
            DeepCheck deep = isDeep && fault == null ? DeepCheck.of(project, outDir, findings) : null;
            return new Checkup(
                    served.outline(),
                    built.outline(),
                    served.cache(),
                    fault,
                    findings.notHonoured(),
                    deep,
                    served.grades());
        } finally {
            try (Stream<Path> files = Files.walk(scratch)) {
                files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
            }
        }
    }

    /** A config that silences warnings must not hide them from the report. */
    static JsonObject overrides() {
        return JsonObject.of("logLevel", "warn");
    }

    private static Started start(ProjectOptions project, boolean building, JsonObject overrides, Findings findings) {
        Invocation invocation =
                project.invocation(building, new ListenOptions(), null).withOverrides(overrides.encode());
        try (var workspace = new Workspace(Platform.local())) {
            workspace
                    .deploy(invocation, project.cacheOptions(), findings.terminal())
                    .await();
            ConfigOutline outline = ask(workspace, ConfigMessages.OUTLINE);
            ConfigMessages.Loaded loaded = ask(workspace, ConfigMessages.LOAD);
            return new Started(
                    outline,
                    loaded.settings().cache(),
                    loaded.fault(),
                    ask(workspace, PluginMessages.TIMINGS).grades());
        } catch (DiagnosticException broken) {
            return new Started(ConfigOutline.NONE, CacheSettings.DEFAULTS, broken.diagnostic(), List.of());
        }
    }

    private static <R> R ask(Workspace workspace, Address<Nothing, R> address) {
        return workspace.platform().bus().request(address, Nothing.NOTHING).await();
    }
}
