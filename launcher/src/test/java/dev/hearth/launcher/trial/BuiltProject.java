package dev.hearth.launcher.trial;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.gateway.PreviewVerticle;
import dev.hearth.launcher.Platform;
import dev.hearth.launcher.build.BuildCommand;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.PackMode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import picocli.CommandLine;

/** What {@code hearth build} did with a project, in the test's own JVM. */
public record BuiltProject(TinyProject project, int status, String log) {
    /** The build must succeed. */
    public static BuiltProject of(TinyProject project, String... flags) {
        BuiltProject built = attempt(project, flags);
        assertThat(built.status).as(built.log).isZero();
        return built;
    }

    public static BuiltProject attempt(TinyProject project, String... flags) {
        var log = new StringBuffer();
        int status = run(project, log, flags);
        return new BuiltProject(project, status, log.toString());
    }

    public static int run(TinyProject project, StringBuffer log, String... flags) {
        var command = new BuildCommand(
                Platform::local, new Terminal(line -> log.append(line).append('\n'), false));
        Stream<String> usual = Stream.of(
                project.root().toString(),
                "--cache-dir",
                project.root().resolve(".cache").toString());
        return new CommandLine(command)
                .execute(Stream.concat(usual, Stream.of(flags)).toArray(String[]::new));
    }

    /** Every file in {@code dist}, by its path there. */
    public Map<String, String> files() {
        Path dist = project.root().resolve("dist");
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> all = Files.walk(dist)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                files.put(dist.relativize(file).toString(), new String(Files.readAllBytes(file), UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return files;
    }

    public List<String> names(String pattern) {
        return files().keySet().stream().filter(name -> name.matches(pattern)).toList();
    }

    /** Of the one file whose path matches. */
    public String name(String pattern) {
        assertThat(names(pattern)).as("%s among %s", pattern, files().keySet()).hasSize(1);
        return names(pattern).get(0);
    }

    public String text(String pattern) {
        return files().get(name(pattern));
    }

    /** Starts a preview, and gives its URL. */
    public String serve(Trial trial, String base) {
        Invocation invocation = Trial.invocation(project, PackMode.AUTO, EngineChoice.AUTO, 0);
        return trial.keep(new RunningHearth(invocation, new PreviewVerticle.Flags(null, base)))
                .url();
    }

    public Tab open(Trial trial) {
        return trial.open(serve(trial, null));
    }
}
