package dev.hearth.launcher;

import dev.hearth.gateway.pack.PackRoutes;
import dev.hearth.launcher.build.BuildCommand;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.Resources;
import dev.hearth.protocol.settings.PackMode;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.WebSocketClient;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/**
 * Does on a tiny project what a day's first minutes do: a cold start, a page, an edit, a restart and a build. Its
 * own build runs it
 * to learn which classes belong in the class-data archive.
 */
@Command(name = "train", hidden = true)
final class TrainCommand implements Callable<Integer> {
    private static final List<String> FILES = List.of(
            "index.html",
            "package.json",
            "tsconfig.json",
            "vite.config.js",
            "main.tsx",
            "Counter.tsx",
            "look.css",
            "packages/react/package.json",
            "packages/react/index.js");
    private static final Pattern URL = Pattern.compile("(?:src=|import |from )\"(/[^\"]+)\"");
    private static final long EDIT_DEADLINE_SECONDS = 10;

    @Parameters(paramLabel = "DIR")
    Path folder = Path.of("");

    @Override
    public Integer call() throws IOException, InterruptedException {
        for (String name : FILES) {
            Path file = folder.resolve(name.replace("packages/", "node_modules/"));
            Files.createDirectories(FilePaths.folderOf(file));
            Files.writeString(file, Resources.text(TrainCommand.class, "training/" + name));
        }
        String hub = TrainingHub.start(Platform.local().vertx());
        for (PackMode pack : List.of(PackMode.ALWAYS, PackMode.ALWAYS, PackMode.NEVER)) {
            var command = new DevCommand(Platform.startingLocal()::join);
            new CommandLine(command).parseArgs("--port", "0", "--team", hub, "--pack", pack.name(), folder.toString());
            visit(command);
        }
        new CommandLine(new BuildCommand(Platform::local, Terminal.standard())).execute(folder.toString());
        Terminal.standard().info("trained in " + DevCommand.millisSinceLaunch() + " ms");
        return 0;
    }

    private void visit(DevCommand command) throws IOException, InterruptedException {
        var updated = new CountDownLatch(1);
        var terminal = new Terminal(line -> updated.countDown(), false);
        try (DevServer server = command.start(terminal)) {
            Vertx vertx = server.workspace().platform().vertx();
            URI origin = URI.create(server.serving().url());
            fetchAll(vertx.createHttpClient(), origin, "/", new HashSet<>());
            // Vert.x closes a client that nothing refers to any more.
            WebSocketClient sockets = vertx.createWebSocketClient();
            sockets.connect(origin.getPort(), origin.getHost(), "/__hearth/socket")
                    .await();
            Files.writeString(
                    folder.resolve("Counter.tsx"),
                    "export const more" + origin.getPort() + " = 1;\n",
                    java.nio.file.StandardOpenOption.APPEND);
            updated.await(EDIT_DEADLINE_SECONDS, TimeUnit.SECONDS);
            fetchAll(vertx.createHttpClient(), origin, PackRoutes.LOAD + "?m=/Counter.tsx&expected", new HashSet<>());
            sockets.close();
        }
    }

    private static void fetchAll(HttpClient client, URI origin, String path, Set<String> seen) {
        String text = client.request(HttpMethod.GET, origin.getPort(), origin.getHost(), path)
                .compose(request -> request.send().compose(response -> response.body()))
                .await()
                .toString();
        URL.matcher(text)
                .results()
                .map(url -> url.group(1).replace("&amp;", "&"))
                .filter(seen::add)
                .forEach(url -> fetchAll(client, origin, url, seen));
    }
}
