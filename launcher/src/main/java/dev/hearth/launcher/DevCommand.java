package dev.hearth.launcher;

import dev.hearth.plugin.config.ConfigLoader;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.PackMode;
import dev.hearth.protocol.settings.Settings;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "dev", description = "Serve a project, and apply edits as they are saved.", sortOptions = false)
final class DevCommand implements Callable<Integer> {
    @Mixin
    ListenOptions listen = new ListenOptions();

    @Mixin
    ProjectOptions project = new ProjectOptions();

    @Mixin
    TeamOptions team = new TeamOptions();

    @Option(
            names = "--pack",
            paramLabel = "WHEN",
            defaultValue = "${env:HEARTH_PACK}",
            description = "Deliver modules in packs: auto (from 60 modules), always or never. Also HEARTH_PACK.")
    @Nullable
    PackMode pack;

    @Option(names = "--debug", description = "Log each request, and each module's imports, steps, cache tier and time.")
    boolean debug;

    private final Supplier<Platform> platform;

    DevCommand(Supplier<Platform> platform) {
        this.platform = platform;
    }

    @Override
    public Integer call() throws InterruptedException {
        Terminal terminal = Terminal.standard();
        DevServer server = start(terminal);
        Runtime.getRuntime().addShutdownHook(new Thread(server::close, "stop"));
        Settings settings = server.serving().settings();
        String url = server.serving().url();
        terminal.info("\n  Hearth " + Main.VERSION + " is ready in " + millisSinceLaunch() + " ms\n\n  " + url + "\n");
        if (settings.page().fallback() != null && !Files.exists(settings.root().resolve("index.html"))) {
            terminal.warn(settings.root() + " has no index.html. Fix: add one, or give the folder that has it.");
        }
        server.runUntilSignal(settings.server().open(), terminal);
        return 0;
    }

    DevServer start(Terminal terminal) {
        if (debug) {
            terminal.startDebugging();
        }
        Invocation invocation = project.invocation(false, listen, pack);
        ConfigLoader.startEngineEarly(invocation);
        Preloading.start();
        return DevServer.start(
                platform.get(),
                invocation,
                config -> project.cacheOptions(config).with(team.team(config)),
                terminal);
    }

    static long millisSinceLaunch() {
        return ManagementFactory.getRuntimeMXBean().getUptime();
    }
}
