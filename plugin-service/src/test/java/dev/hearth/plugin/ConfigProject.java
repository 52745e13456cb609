package dev.hearth.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.protocol.bus.Address;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.ConfigMessages.Loaded;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** A project folder with plugin-service running on it. */
final class ConfigProject implements AutoCloseable {
    final List<String> output = new CopyOnWriteArrayList<>();
    final Map<String, String> environment = new HashMap<>(Map.of("PATH", System.getenv("PATH")));
    final Path root;
    private final Vertx vertx = Vertx.vertx();
    private final Bus bus = Bus.open(vertx);
    private final Esbuild esbuild = new Esbuild(vertx);
    private String deployment = "";

    ConfigProject(Path folder) throws IOException {
        root = folder.toRealPath();
    }

    ConfigProject write(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        Files.writeString(root.resolve(name), text);
        return this;
    }

    /** Starts the service anew, as a new run of Hearth would, and loads. */
    Loaded start(EngineChoice engine) {
        stop();
        var invocation = new Invocation(
                root, false, root.resolve(".cache"), engine, null, null, null, null, null, List.of(), false, false);
        var verticle =
                new PluginVerticle(bus, invocation, Map.copyOf(environment), esbuild, new Terminal(output::add, false));
        deployment = vertx.deployVerticle(verticle, new DeploymentOptions().setThreadingModel(ThreadingModel.WORKER))
                .await();
        return load();
    }

    Settings settings(EngineChoice engine) {
        Loaded loaded = start(engine);
        assertThat(loaded.fault()).as("with the output %s", output).isNull();
        return loaded.settings();
    }

    Loaded load() {
        return request(ConfigMessages.LOAD, Nothing.NOTHING);
    }

    <Q, R> R request(Address<Q, R> address, Q request) {
        return bus.request(address, request).await();
    }

    static long runningEngines() {
        return ProcessHandle.current()
                .children()
                .filter(child -> child.info().commandLine().orElse("").matches(".*(host/node/main|GraalHost).*"))
                .count();
    }

    private void stop() {
        if (!deployment.isEmpty()) {
            vertx.undeploy(deployment).await();
        }
    }

    @Override
    public void close() {
        stop();
        esbuild.close();
        vertx.close().await();
    }
}
