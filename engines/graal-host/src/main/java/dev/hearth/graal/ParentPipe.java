package dev.hearth.graal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.graalvm.polyglot.HostAccess.Export;
import org.jspecify.annotations.Nullable;

/** Lines to and from the server. When the server's end closes, this process ends, whatever the script is doing. */
public final class ParentPipe {
    private final InputStream in;
    private final PrintStream out;
    private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();

    ParentPipe(InputStream in, PrintStream out) {
        this.in = in;
        this.out = out;
    }

    void listen() {
        var reader = new Thread(this::readToEnd, "parent");
        reader.setDaemon(true);
        reader.start();
    }

    /** Null if no line comes in time. */
    @Export
    public @Nullable String take(int millis) {
        try {
            return lines.poll(millis, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return null;
        }
    }

    @Export
    public void write(String line) {
        out.writeBytes(line.getBytes(UTF_8));
        out.flush();
    }

    private void readToEnd() {
        try (var reader = new BufferedReader(new InputStreamReader(in, UTF_8))) {
            reader.lines().forEach(lines::add);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            Runtime.getRuntime().halt(0);
        }
    }
}
