package dev.hearth.launcher.doctor;

import static java.util.Objects.requireNonNull;

import dev.hearth.bundler.Bundler;
import dev.hearth.launcher.ListenOptions;
import dev.hearth.launcher.Platform;
import dev.hearth.launcher.ProjectOptions;
import dev.hearth.launcher.Workspace;
import dev.hearth.launcher.build.BuildProgress;
import dev.hearth.launcher.cache.Headless;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.Invocation;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.List;

/**
 * {@code hearth doctor --deep}: loads every page's graph as the dev server would, and builds into a temporary folder.
 *
 * @param wasBuilt false for a config whose outputs have folders of their own, which a build would write to
 */
record DeepCheck(int modules, List<String> devFaults, boolean wasBuilt, List<String> buildFaults) {
    static DeepCheck of(ProjectOptions project, Path outDir, Findings findings) {
        int modules = 0;
        List<String> devFaults;
        try (var headless = new Headless(
                project.invocation(false, new ListenOptions(), null)
                        .withOverrides(Checkup.overrides().encode()),
                findings.terminal())) {
            Headless.Crawled crawled = headless.crawlAnyPages("Loading the pages");
            modules = crawled.modules();
            devFaults = crawled.faults().stream().map(Diagnostic::render).toList();
        } catch (DiagnosticException broken) {
            devFaults = List.of(broken.diagnostic().render());
        }
        int earlierErrors = findings.errors().size();
        boolean wasBuilt = build(project, outDir, findings.terminal());
        return new DeepCheck(
                modules,
                devFaults,
                wasBuilt,
                findings.errors().stream().skip(earlierErrors).toList());
    }

    boolean hasFailed() {
        return !devFaults.isEmpty() || !buildFaults.isEmpty();
    }

    private static boolean build(ProjectOptions project, Path outDir, Terminal terminal) {
        Invocation invocation = project.invocation(true, new ListenOptions(), null)
                .withOverrides(Checkup.overrides()
                        .put("build", JsonObject.of("outDir", outDir.toString(), "emptyOutDir", true))
                        .encode());
        try (var workspace = new Workspace(Platform.local())) {
            workspace.deploy(invocation, project.cacheOptions(), terminal).await();
            ConfigMessages.Loaded config = workspace
                    .platform()
                    .bus()
                    .request(ConfigMessages.LOAD, Nothing.NOTHING)
                    .await();
            if (config.fault() == null
                    && !requireNonNull(config.settings().build().checked()).outputs().stream()
                            .allMatch(output -> output.folder().startsWith(outDir))) {
                return false;
            }
            var progress = new BuildProgress("Building", new Terminal(unsaid -> {}, false));
            new Bundler(workspace.platform().bus(), workspace.esbuild(), terminal, progress).build(config);
            return true;
        }
    }
}
