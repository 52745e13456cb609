package dev.hearth.launcher.doctor;

import dev.hearth.cache.CacheOptions;
import dev.hearth.launcher.ListenOptions;
import dev.hearth.launcher.Platform;
import dev.hearth.launcher.ProjectOptions;
import dev.hearth.launcher.Workspace;
import dev.hearth.protocol.bus.Address;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.CacheSettings;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.ConfigOutline;
import dev.hearth.protocol.settings.Invocation;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a project's config comes to for the dev server and for a build, which may be given other options and plugins.
 *
 * @param fault the first, in reading the config or in starting the dev server's plugins
 */
record Checkup(
        ConfigOutline serving,
        ConfigOutline building,
        CacheSettings cache,
        @Nullable Diagnostic fault) {

    /** It works in a cache folder of its own, so that nothing is added to the project. */
    static Checkup of(ProjectOptions project) throws IOException {
        Path scratch = Files.createTempDirectory("hearth-doctor");
        try {
            project.keepCacheIn(scratch);
            Checkup served = ofServer(project.invocation(false, new ListenOptions(), null), project.cacheOptions());
            return served.fault() == null
                    ? served.withBuild(project.invocation(true, new ListenOptions(), null))
                    : served;
        } finally {
            try (Stream<Path> files = Files.walk(scratch)) {
                files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
            }
        }
    }

    private static Checkup ofServer(Invocation invocation, CacheOptions cache) {
        try (var workspace = new Workspace(Platform.local())) {
            workspace.deploy(invocation, cache, silent()).await();
            ConfigOutline outline = ask(workspace, ConfigMessages.OUTLINE);
            ConfigMessages.Loaded loaded = ask(workspace, ConfigMessages.LOAD);
            return new Checkup(outline, ConfigOutline.NONE, loaded.settings().cache(), loaded.fault());
        } catch (DiagnosticException broken) {
            return new Checkup(ConfigOutline.NONE, ConfigOutline.NONE, CacheSettings.DEFAULTS, broken.diagnostic());
        }
    }

    private Checkup withBuild(Invocation invocation) {
        try (var workspace = new Workspace(Platform.local())) {
            workspace.deployConfig(invocation, silent()).await();
            return new Checkup(serving, ask(workspace, ConfigMessages.OUTLINE), cache, null);
        } catch (DiagnosticException broken) {
            return new Checkup(serving, ConfigOutline.NONE, cache, broken.diagnostic());
        }
    }

    private static <R> R ask(Workspace workspace, Address<Nothing, R> address) {
        return workspace.platform().bus().request(address, Nothing.NOTHING).await();
    }

    /** The report says all that the warnings would, and a config's own chatter would come three times. */
    private static Terminal silent() {
        return new Terminal(line -> {}, false);
    }
}
