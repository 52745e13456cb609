package dev.hearth.launcher.hub;

import dev.hearth.cache.hub.HubOptions;
import dev.hearth.cache.hub.Network;
import dev.hearth.gateway.hub.HubGatewayVerticle.Endpoint;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.protocol.diagnostic.Terminal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** One hub in the tests' own JVM, emptied of entries before each test. */
final class SharedHub implements BeforeEachCallback {
    private Running running;

    private record Running(Hub hub, Path folder) implements AutoCloseable {
        @Override
        public void close() {
            hub.close();
            new TinyProject(folder).delete(".");
        }
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        running = context.getRoot()
                .getStore(ExtensionContext.Namespace.GLOBAL)
                .getOrComputeIfAbsent(SharedHub.class, key -> start(), Running.class);
        admin().api("DELETE", "/cache/entries", "");
    }

    Rest admin() {
        return new Rest(running.hub().url(), Rest.ADMIN_TOKEN);
    }

    static Hub start(Endpoint endpoint, Path folder) {
        var options = new HubOptions(folder, 64, Duration.ofDays(1), Rest.ADMIN_TOKEN);
        return Hub.start(endpoint, Network.alone(), options, Terminal.standard());
    }

    private static Running start() {
        try {
            Path folder = Files.createTempDirectory("hearth-hub");
            return new Running(start(new Endpoint("127.0.0.1", 0, null), folder), folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
