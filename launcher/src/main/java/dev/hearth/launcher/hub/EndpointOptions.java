package dev.hearth.launcher.hub;

import dev.hearth.gateway.hub.HubGatewayVerticle.Endpoint;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.settings.ServerSettings.Https;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where laptops reach a hub. */
final class EndpointOptions {
    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            arity = "0..1",
            fallbackValue = "0.0.0.0",
            description = "The address to listen on (default: 127.0.0.1; with no value, all).")
    String host = "127.0.0.1";

    @Option(names = "--port", paramLabel = "PORT", description = "The port to listen on (default: 5180).")
    int port = 5180;

    @Option(names = "--tls-cert", paramLabel = "FILE", description = "A PEM certificate chain, to serve HTTPS.")
    @Nullable
    Path certificate;

    @Option(names = "--tls-key", paramLabel = "FILE", description = "Its PEM key.")
    @Nullable
    Path key;

    Endpoint endpoint() {
        boolean plain = certificate == null && key == null;
        Https https = plain ? null : new Https(read("--tls-cert", certificate), read("--tls-key", key));
        return new Endpoint(host, Ports.check("--port", port), https);
    }

    private static String read(String flag, @Nullable Path file) {
        if (file == null) {
            throw new DiagnosticException(flag, "HTTPS needs both a certificate and its key", "give " + flag + " too.");
        }
        return TextFiles.read(file, file.toString())
                .orElseThrow(() -> new DiagnosticException(flag, "there is no file " + file, "give a PEM file."));
    }
}
