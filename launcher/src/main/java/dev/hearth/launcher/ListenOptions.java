package dev.hearth.launcher;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that serves a project to a browser. */
public final class ListenOptions {
    private static final int HIGHEST_PORT = 65_535;

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            arity = "0..1",
            fallbackValue = "0.0.0.0",
            description = "The address to listen on (default: 127.0.0.1; with no value, all).")
    @Nullable
    String host;

    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "Exactly this port (default: the first free one from 5173, or 4173 for a preview).")
    @Nullable
    Integer port;

    @Option(names = "--allow-host", paramLabel = "NAME", description = "A further host name to answer to.")
    List<String> allowedHosts = new ArrayList<>();

    @Option(names = "--open", description = "Open the page in a browser.")
    boolean open;

    /** Scripts that were written for Vite pass it, and a port that is given is strict anyway. */
    @Option(names = "--strictPort", hidden = true)
    boolean strictPort;

    @Nullable
    Integer port() {
        if (port != null && (port < 0 || port > HIGHEST_PORT)) {
            throw new DiagnosticException(
                    "--port", port + " is not a port", "give a number up to " + HIGHEST_PORT + ".");
        }
        return port;
    }
}
