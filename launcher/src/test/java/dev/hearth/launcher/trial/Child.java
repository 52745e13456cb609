package dev.hearth.launcher.trial;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A process of the test's own, such as {@code ./hearth}, with all that it prints. */
public final class Child implements AutoCloseable {
    public static final Duration PATIENCE = Duration.ofMinutes(2);

    /** For the tests that start many JVMs on few cores. */
    public static final String LIGHT_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

    private final Process process;
    private final StringBuffer printed = new StringBuffer();
    private final Thread reader;

    public Child(Map<String, String> environment, List<String> command) {
        this(Trial.CHECKOUT, environment, command);
    }

    public Child(Path folder, Map<String, String> environment, List<String> command) {
        var builder = new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("HEARTH_"));
        builder.environment().putAll(environment);
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        reader = new Thread(() -> process.inputReader(UTF_8).lines().forEach(line -> printed.append(line + "\n")));
        reader.setUncaughtExceptionHandler((thread, closedByKill) -> printed.append("(killed)\n"));
        reader.start();
    }

    public static Child hearth(Map<String, String> environment, Object... arguments) {
        Stream<Object> command = Stream.concat(Stream.of(Trial.CHECKOUT.resolve("hearth")), Stream.of(arguments));
        return new Child(environment, command.map(Object::toString).toList());
    }

    public String printed() {
        return printed.toString();
    }

    /** Gives the pattern's first group, or its whole match. */
    public String awaitPrinted(String regex) {
        Pattern pattern = Pattern.compile(regex);
        await().atMost(PATIENCE).until(() -> pattern.matcher(printed()).find() || !reader.isAlive());
        Matcher match = pattern.matcher(printed());
        assertThat(match.find()).as("%s in %s", regex, printed()).isTrue();
        return match.group(Math.min(1, match.groupCount()));
    }

    /** Gives what it printed. */
    public String exitsWith(int status) {
        try (this) {
            await().pollDelay(Duration.ZERO).atMost(PATIENCE).until(() -> !process.isAlive() && !reader.isAlive());
            assertThat(process.exitValue()).as(printed()).isEqualTo(status);
            return printed();
        }
    }

    public long pid() {
        return process.pid();
    }

    /** Sends SIGTERM, and waits until it has ended with all that it started. */
    public void stopsWithItsChildren() {
        List<ProcessHandle> children = process.descendants().toList();
        process.toHandle().destroy();
        await().atMost(PATIENCE)
                .until(() -> !process.isAlive() && children.stream().noneMatch(ProcessHandle::isAlive));
    }

    /** With SIGKILL, and its own children too. */
    @Override
    public void close() {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        children.forEach(ProcessHandle::destroyForcibly);
    }
}
