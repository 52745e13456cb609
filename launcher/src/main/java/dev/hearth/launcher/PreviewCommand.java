package dev.hearth.launcher;

import dev.hearth.gateway.PreviewVerticle;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.Invocation;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "preview", description = "Serve what \"hearth build\" has written.", sortOptions = false)
final class PreviewCommand implements Callable<Integer> {
    @Mixin
    ListenOptions listen = new ListenOptions();

    @Mixin
    ProjectOptions project = new ProjectOptions();

    @Option(
            names = {"--out-dir", "--outDir"},
            paramLabel = "DIR",
            description = "The build's folder, from the project's root (default: build.outDir, or dist).")
    @Nullable
    String outDir;

    @Option(names = "--base", paramLabel = "PATH", description = "The path to serve it under (default: base, or /).")
    @Nullable
    String base;

    private final Supplier<Platform> platform;

    PreviewCommand(Supplier<Platform> platform) {
        this.platform = platform;
    }

    @Override
    public Integer call() throws InterruptedException {
        Terminal terminal = Terminal.standard();
        Invocation invocation = project.invocation(false, listen, null);
        DevServer server =
                DevServer.preview(platform.get(), invocation, new PreviewVerticle.Flags(outDir, base), terminal);
        Runtime.getRuntime().addShutdownHook(new Thread(server::close, "stop"));
        terminal.info("\n  Hearth " + Main.VERSION + " is serving the build at\n\n  "
                + server.serving().url() + "\n");
        server.runUntilSignal(server.serving().settings().build().preview().open(), terminal);
        return 0;
    }
}
