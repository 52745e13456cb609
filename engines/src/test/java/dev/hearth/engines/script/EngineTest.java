package dev.hearth.engines.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.engines.Tools;
import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.Invocation;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EngineTest {
    private final Vertx vertx = Vertx.vertx();
    private final Esbuild esbuild = new Esbuild(vertx);

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        esbuild.close();
        vertx.close().await();
    }

    private static Engine start(Vertx vertx, Esbuild esbuild, Path folder, EngineChoice choice, Terminal terminal) {
        var invocation =
                new Invocation(folder, false, folder, choice, null, null, null, null, null, List.of(), false, false);
        return new Engines(vertx, invocation, System.getenv(), esbuild, terminal)
                .start(Map.of("observe", read -> Future.succeededFuture()));
    }

    private static JsonObject evaluation(Path folder) {
        return JsonObject.of("file", folder.resolve("config.js").toString(), "dialect", "vite");
    }

    /** A server that starts an engine on a script, for the test below to kill. */
    public static void main(String[] arguments) {
        Vertx vertx = Vertx.vertx();
        Path folder = Path.of(arguments[0]);
        start(vertx, new Esbuild(vertx), folder, EngineChoice.valueOf(arguments[1]), Terminal.standard())
                .call("config/evaluate.evaluate", evaluation(folder));
    }

    @ParameterizedTest
    @EnumSource(names = {"NODE", "GRAAL"})
    void anEngineInAnEndlessLoopEndsWhenTheServerIsKilled(EngineChoice choice) throws IOException {
        Files.writeString(folder.resolve("config.js"), "require('fs').writeFileSync('looping', ''); for (;;);");
        Process server = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Dhearth.tools=" + Tools.own(""),
                        "-cp",
                        System.getProperty("java.class.path"),
                        EngineTest.class.getName(),
                        folder.toString(),
                        choice.name())
                .start();
        List<ProcessHandle> children;
        try {
            await().atMost(Duration.ofSeconds(60)).until(() -> Files.exists(folder.resolve("looping")));
            children = server.descendants().toList();
        } finally {
            server.destroyForcibly();
        }
        assertThat(children).isNotEmpty();
        // A process that has ended has no command, even while it waits to be reaped.
        await().atMost(Duration.ofSeconds(30))
                .until(() -> children.stream()
                        .allMatch(child -> child.info().command().isEmpty()));
    }

    @Test
    void outputOfAScriptOrOfItsChildrenIsNeverTakenForAnAnswer() throws IOException {
        Files.writeString(folder.resolve("config.js"), """
                require('fs').writeSync(1, '{"id":1,"result":{}}\\n');
                require('child_process').execSync('printf unfinished; echo', { stdio: 'inherit' });
                module.exports = { base: 'real' };
                """);
        List<String> output = new CopyOnWriteArrayList<>();
        Engine engine = start(vertx, esbuild, folder, EngineChoice.NODE, new Terminal(output::add, false));
        JsonObject answer =
                engine.call("config/evaluate.evaluate", evaluation(folder)).await();
        assertThat(answer.getJsonObject("config").getString("base")).isEqualTo("real");
        await().untilAsserted(() -> assertThat(output).containsExactly("{\"id\":1,\"result\":{}}", "unfinished"));
        engine.stop();
    }

    @Test
    void anIdleEngineIsStoppedAndAnotherStartsOnDemand() {
        List<Engine> started = new CopyOnWriteArrayList<>();
        Supplier<Engine> starter = () -> {
            started.add(start(vertx, esbuild, folder, EngineChoice.NODE, Terminal.standard()));
            return started.get(started.size() - 1);
        };
        var engine = new OnDemandEngine(vertx, starter, Duration.ofMillis(50));
        assertThat(started).isEmpty();
        engine.call("plugins/hooks.stats", new JsonObject()).await();
        await().until(started.get(0)::hasEnded);
        assertThat(engine.call("plugins/hooks.stats", new JsonObject()).await().getJsonArray("timings"))
                .isEmpty();
        assertThat(started).hasSize(2);
        engine.stop();
    }
}
