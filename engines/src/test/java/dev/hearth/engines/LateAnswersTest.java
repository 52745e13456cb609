package dev.hearth.engines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.engines.esbuild.BuildPlugin;
import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.engines.script.Engine;
import dev.hearth.engines.script.Engines;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.Invocation;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.internal.VertxInternal;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A server is stopped while a child process still owes it an answer. */
@Timeout(60)
class LateAnswersTest {
    private final Set<Thread> earlierThreads = Thread.getAllStackTraces().keySet();
    private final Vertx vertx = Vertx.vertx();
    private final Context worker = ((VertxInternal) vertx).createWorkerContext();
    private final Esbuild esbuild = new Esbuild(vertx);
    private final List<Throwable> uncaught = new CopyOnWriteArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        esbuild.close();
        vertx.close().await();
    }

    @Test
    void esbuildEndsQuietlyInTheMiddleOfABuild() throws InterruptedException {
        var plugin = new StalledPlugin();
        worker.runOnContext(
                unused -> esbuild.build(folder, List.of(new Esbuild.Entry("a", "entry")), List.of(), plugin));
        await().until(plugin.asked::isDone);
        Thread reader = observe("esbuild-reader");

        vertx.close().await();
        esbuild.close();
        reader.join();

        assertThat(uncaught).isEmpty();
    }

    @Test
    void anEngineEndsQuietlyInTheMiddleOfACall() throws IOException, InterruptedException {
        Path config = Files.writeString(folder.resolve("config.js"), """
                require('fs').writeFileSync('pid', String(process.pid));
                require('fs').writeFileSync('looping', '');
                for (;;);
                """);
        var invocation = new Invocation(
                folder, false, folder, EngineChoice.NODE, null, null, null, null, null, List.of(), false, false);
        Engine engine = new Engines(vertx, invocation, System.getenv(), esbuild, Terminal.standard())
                .start(Map.of("observe", read -> Future.succeededFuture()));
        var evaluation = JsonObject.of("file", config.toString(), "dialect", "vite");
        worker.runOnContext(
                unused -> engine.call("config/evaluate.evaluate", evaluation).mapEmpty());
        await().forever().until(() -> Files.exists(folder.resolve("looping")));
        Thread reader = observe("engine-reader");

        vertx.close().await();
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
