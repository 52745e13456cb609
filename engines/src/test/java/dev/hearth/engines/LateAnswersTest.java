package dev.hearth.engines;

import static dev.hearth.engines.RunningEngines.evaluateConfig;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.engines.esbuild.BuildPlugin;
import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.engines.script.Engine;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.EngineChoice;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.internal.VertxInternal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A server is stopped while a child process still owes it an answer. */
@Timeout(60)
class LateAnswersTest {
    private final Set<Thread> earlierThreads = Thread.getAllStackTraces().keySet();

    @AutoClose
    private final RunningEngines engines = new RunningEngines();

    private final Context worker = ((VertxInternal) engines.vertx()).createWorkerContext();
    private final List<Throwable> uncaught = new CopyOnWriteArrayList<>();

    @TempDir
    Path folder;

    @Test
    void esbuildEndsQuietlyInTheMiddleOfABuild() throws InterruptedException {
        var plugin = new StalledPlugin();
        worker.runOnContext(
                unused -> engines.esbuild().build(folder, List.of(new Esbuild.Entry("a", "entry")), List.of(), plugin));
        await().until(plugin.asked::isDone);
        Thread reader = observe("esbuild-reader");

        engines.vertx().close().await();
        engines.esbuild().close();
        reader.join();

        assertThat(uncaught).isEmpty();
    }

    @Test
    void anEngineEndsQuietlyInTheMiddleOfACall() throws IOException, InterruptedException {
        Files.writeString(folder.resolve("config.js"), """
                require('fs').writeFileSync('pid', String(process.pid));
                require('fs').writeFileSync('looping', '');
                for (;;);
                """);
        Engine engine = engines.start(folder, EngineChoice.NODE, Terminal.standard());
        worker.runOnContext(unused -> evaluateConfig(engine, folder).mapEmpty());
        await().forever().until(() -> Files.exists(folder.resolve("looping")));
        Thread reader = observe("engine-reader");

        engines.vertx().close().await();
        ProcessHandle.of(Long.parseLong(Files.readString(folder.resolve("pid"))))
                .orElseThrow()
                .destroyForcibly();
        reader.join();

        assertThat(uncaught).isEmpty();
        assertThat(engine.ended().isComplete()).isTrue();
    }

    private Thread observe(String name) {
        Thread started = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals(name) && !earlierThreads.contains(thread))
                .findFirst()
                .orElseThrow();
        started.setUncaughtExceptionHandler((thread, failure) -> uncaught.add(failure));
        return started;
    }

    private static final class StalledPlugin implements BuildPlugin {
        final CompletableFuture<Import> asked = new CompletableFuture<>();

        @Override
        public Optional<String> resolveFilter() {
            return Optional.of(".");
        }

        @Override
        public Future<Optional<Target>> resolve(Import request) {
            asked.complete(request);
            return Promise.<Optional<Target>>promise().future();
        }
    }
}
