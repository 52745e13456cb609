package dev.hearth.launcher;

import dev.hearth.engines.script.Caller;
import dev.hearth.protocol.diagnostic.Terminal;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** A dev server for a script that has called Reboost's {@code start()}, for as long as that script wants it. */
@Command(name = "attached", hidden = true)
final class AttachedCommand implements Callable<Integer> {
    @Mixin
    DevCommand dev;

    AttachedCommand(Supplier<Platform> platform) {
        dev = new DevCommand(platform);
    }

    @Override
    public Integer call() throws InterruptedException {
        Caller caller = Caller.attach();
        Terminal terminal = Terminal.standard();
        DevServer server = dev.start(terminal);
        Runtime.getRuntime().addShutdownHook(new Thread(server::close, "stop"));
        if (!caller.isServed()) {
            return 1;
        }
        server.open(server.serving().settings().server().open(), terminal);
        caller.awaitEnd();
        return 0;
    }
}
