package dev.hearth.engines.script;

import static dev.hearth.engines.RunningEngines.evaluateConfig;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.engines.RunningEngines;
import dev.hearth.engines.Tools;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.EngineChoice;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EngineTest {
    @AutoClose
    private final RunningEngines engines = new RunningEngines();

    @TempDir
    Path folder;

    /** A server that starts an engine on a script, for the test below to kill. */
    public static void main(String[] arguments) {
        Path folder = Path.of(arguments[0]);
        Engine engine = new RunningEngines().start(folder, EngineChoice.valueOf(arguments[1]), Terminal.standard());
        evaluateConfig(engine, folder);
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
        Engine engine = engines.start(folder, EngineChoice.NODE, new Terminal(output::add, false));
        JsonObject answer = evaluateConfig(engine, folder).await();
        assertThat(answer.getJsonObject("config").getString("base")).isEqualTo("real");
        await().untilAsserted(() -> assertThat(output).containsExactly("{\"id\":1,\"result\":{}}", "unfinished"));
        engine.stop();
    }

    @Test
    void anIdleEngineIsStoppedAndAnotherStartsOnDemand() {
        List<Engine> started = new CopyOnWriteArrayList<>();
        Supplier<Engine> starter = () -> {
            started.add(engines.start(folder, EngineChoice.NODE, Terminal.standard()));
            return started.get(started.size() - 1);
        };
        var engine = new OnDemandEngine(engines.vertx(), starter, Duration.ofMillis(50));
        assertThat(started).isEmpty();
        engine.call("plugins/hooks.stats", new JsonObject()).await();
        await().until(started.get(0)::hasEnded);
        assertThat(engine.call("plugins/hooks.stats", new JsonObject()).await().getJsonArray("timings"))
                .isEmpty();
        assertThat(started).hasSize(2);
        engine.stop();
    }
}
