package dev.hearth.launcher.trial;

import dev.hearth.cache.CacheOptions;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.PackMode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** What one test works with: projects in a temporary folder, servers and tabs. It stops whatever it started. */
public final class Trial implements BeforeEachCallback, AfterEachCallback {
    public static final Path CHECKOUT =
            Path.of(System.getProperty("hearth.root", "..")).toAbsolutePath();

    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private Path folder;
    private RunningHearth lastServer;

    @Override
    public void beforeEach(ExtensionContext context) throws IOException {
        folder = Files.createTempDirectory("hearth-test").toRealPath();
        Files.createSymbolicLink(
                folder.resolve("node_modules"), CHECKOUT.resolve("tooling/test-packages/node_modules"));
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        while (!started.isEmpty()) {
            started.pop().close();
        }
        TinyProject.deleteTree(folder);
    }

    public TinyProject project() {
        return project("app");
    }

    public TinyProject project(String name) {
        return new TinyProject(folder.resolve(name))
                .write("package.json", "{ \"name\": \"app\", \"type\": \"module\" }");
    }

    public RunningHearth serve(TinyProject project, PackMode pack) {
        return serve(invocation(project, pack, EngineChoice.AUTO, 0));
    }

    /** Serves a project with a team's cache behind its own, or with none if the team is null. */
    public RunningHearth serve(TinyProject project, PackMode pack, CacheOptions.Team team) {
        Invocation invocation = invocation(project, pack, EngineChoice.AUTO, 0);
        return serve(invocation, new CacheOptions(invocation.cacheDir(), false, project.root(), team));
    }

    public RunningHearth serve(Invocation invocation) {
        return serve(invocation, new CacheOptions(invocation.cacheDir(), false, invocation.folder(), null));
    }

    public RunningHearth serve(Invocation invocation, CacheOptions cache) {
        lastServer = keep(new RunningHearth(invocation, cache));
        return lastServer;
    }

    public static Invocation invocation(TinyProject project, PackMode pack, EngineChoice engine, int port) {
        Path root = project.root();
        return new Invocation(
                root,
                false,
                root.resolve(".cache"),
                engine,
                null,
                null,
                "127.0.0.1",
                port,
                pack,
                List.of(),
                false,
                false);
    }

    /** The server that was started last. */
    public RunningHearth server() {
        return lastServer;
    }

    /** Serves a project and opens its front page. */
    public Tab open(TinyProject project, PackMode pack) {
        return open(serve(project, pack).url());
    }

    public Tab open(TinyProject project, Delivery delivery) {
        return delivery == Delivery.BUILT
                ? BuiltProject.of(project).open(this)
                : open(project, delivery == Delivery.PACKED ? PackMode.ALWAYS : PackMode.NEVER);
    }

    public Tab open(TinyProject project, EngineChoice engine) {
        String url = serve(invocation(project, PackMode.NEVER, engine, 0)).url();
        // A compiler on GraalJS can take longer to load than a tab waits, and a module's answer waits for all of them.
        Stream.of("main.js", "main.ts").forEach(entry -> lastServer.get("/" + entry));
        return open(url);
    }

    public Tab open(String url) {
        return keep(new Tab(() -> lastServer == null ? "" : lastServer.log())).open(url);
    }

    public <T extends AutoCloseable> T keep(T resource) {
        started.push(resource);
        return resource;
    }
}
