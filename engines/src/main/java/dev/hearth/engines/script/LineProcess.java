package dev.hearth.engines.script;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A child process that speaks in lines. Threads of its own do all the waiting, so any thread may send. */
final class LineProcess implements Lines {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final long EXIT_WAIT_MS = 1000;

    private final String name;
    private final Process process;
    private final @Nullable Process guard;
    private final Thread writer;
    private final BlockingQueue<String> outbox = new LinkedBlockingQueue<>();

    LineProcess(EngineCommand command, Path folder, Map<String, String> environment) throws IOException {
        var builder = new ProcessBuilder(command.words()).directory(folder.toFile());
        builder.environment().clear();
        builder.environment().putAll(environment);
        name = command.name();
        process = builder.start();
        guard = command.needsGuard() ? guard(process) : null;
        writer = spawn("writer", this::writeAll);
    }

    /** Its input closes only when the server dies, and then it kills the engine, even one in an endless loop. */
    private static Process guard(Process engine) throws IOException {
        return new ProcessBuilder(
                        EngineCommand.SHELL.getPath(), "-c", "read never; kill -9 $0", Long.toString(engine.pid()))
                .start();
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public void listen(Consumer<String> messages, Consumer<String> output, Consumer<Integer> ended) {
        Thread printer = spawn("output", () -> readAll(process.getErrorStream(), output));
        spawn("reader", () -> {
            readAll(process.getInputStream(), messages);
            int status = awaitExit(printer);
            writer.interrupt();
            ended.accept(status);
        });
    }

    @Override
    public void send(String line) {
        outbox.add(line);
    }

    /** Ends the process and whatever it started. */
    @Override
    public void kill() {
        process.descendants().forEach(ProcessHandle::destroy);
        process.toHandle().destroyForcibly();
        dismissGuard();
    }

    private void dismissGuard() {
        if (guard != null) {
            guard.toHandle().destroyForcibly();
        }
    }

    private int awaitExit(Thread printer) {
        try {
            if (!process.waitFor(EXIT_WAIT_MS, TimeUnit.MILLISECONDS)) {
                kill();
            }
            dismissGuard();
            printer.join(EXIT_WAIT_MS);
            return process.waitFor();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return -1;
        }
    }

    private void writeAll() {
        try (var out = new BufferedOutputStream(process.getOutputStream(), BUFFER_BYTES)) {
            while (true) {
                out.write(outbox.take().getBytes(UTF_8));
                out.write('\n');
                // What was queued together goes in one write.
                if (outbox.isEmpty()) {
                    out.flush();
                }
            }
        } catch (IOException | InterruptedException ended) {
            outbox.clear();
        }
    }

    private void readAll(InputStream stream, Consumer<String> lines) {
        try (var reader = new BufferedReader(new InputStreamReader(stream, UTF_8), BUFFER_BYTES)) {
            for (String line = reader.readLine(); line != null; line = reader.readLine()) {
                lines.accept(line);
            }
        } catch (IOException closed) {
            kill();
        }
    }

    private Thread spawn(String role, Runnable work) {
        var thread = new Thread(work, "engine-" + role);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
