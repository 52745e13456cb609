package dev.hearth.engines.esbuild;

import dev.hearth.engines.Handover;
import dev.hearth.engines.Tools;
import dev.hearth.protocol.bytes.MalformedDataException;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/**
 * One running esbuild. A reader and a writer thread keep both pipes moving, so that no caller ever blocks. It ends by
 * itself when its input closes, which includes Hearth being killed.
 */
final class EsbuildProcess {
    private static final int PIPE_BUFFER = 1 << 16;

    private final Process process;
    private final Function<Map<String, Object>, Future<Map<String, Object>>> callbacks;
    private final BlockingQueue<byte[]> outbox = new LinkedBlockingQueue<>();
    private final Map<Integer, Promise<Map<String, Object>>> waiting = new ConcurrentHashMap<>();
    private final AtomicInteger requests = new AtomicInteger();
    private final Thread writer = new Thread(this::writeAll, "esbuild-writer");
    private volatile boolean ended;

    /** The process ended with this request unanswered. */
    static final class Ended extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Ended() {
            super("esbuild ended unexpectedly", null, false, false);
        }
    }

    EsbuildProcess(Function<Map<String, Object>, Future<Map<String, Object>>> callbacks) throws IOException {
        this.callbacks = callbacks;
        var builder = new ProcessBuilder(binary().toString(), "--service=" + Esbuild.VERSION)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        // Go's collector would take a third of the time; the process is replaced once it is idle, which frees more.
        builder.environment().putAll(Map.of("GOGC", "400", "GOMEMLIMIT", "1GiB"));
        process = builder.start();
        for (Thread thread : List.of(writer, new Thread(this::readAll, "esbuild-reader"))) {
            thread.setDaemon(true);
            thread.start();
        }
    }

    static Path binary() {
        String name = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        String system = name.contains("mac") ? "darwin" : name.startsWith("windows") ? "win32" : name;
        String processor = System.getProperty("os.arch").equals("aarch64") ? "arm64" : "x64";
        String program = system.equals("win32") ? "esbuild.exe" : "bin/esbuild";
        return Tools.file("@esbuild/" + system + "-" + processor + "/" + program);
    }

    void send(Map<String, Object> request, Promise<Map<String, Object>> reply) {
        int id = requests.getAndIncrement();
        waiting.put(id, reply);
        outbox.add(new Packet(id, true, request).encode());
        if (ended) {
            failWaiting();
        }
    }

    boolean hasEnded() {
        return ended;
    }

    boolean isIdle() {
        return waiting.isEmpty();
    }

    int requestCount() {
        return requests.get();
    }

    void stop() {
        ended = true;
        writer.interrupt();
        process.destroyForcibly();
    }

    void awaitExit() throws InterruptedException {
        process.waitFor(1, TimeUnit.SECONDS);
    }

    private void writeAll() {
        try (OutputStream pipe = new BufferedOutputStream(process.getOutputStream(), PIPE_BUFFER)) {
            while (!ended) {
                pipe.write(outbox.take());
                if (outbox.isEmpty()) {
                    pipe.flush();
                }
            }
        } catch (IOException | InterruptedException e) {
            stop();
        }
    }

    private void readAll() {
        try (InputStream pipe = new BufferedInputStream(process.getInputStream(), PIPE_BUFFER)) {
            // The first frame is esbuild's version, which it has checked against the one that was asked for.
            readFrame(pipe);
            while (!ended) {
                Packet packet = Packet.decode(readFrame(pipe));
                Handover.unlessStopped(() -> receive(packet));
            }
        } catch (IOException | MalformedDataException e) {
            stop();
        } finally {
            failWaiting();
        }
    }

    private static byte[] readFrame(InputStream pipe) throws IOException {
        byte[] header = pipe.readNBytes(Integer.BYTES);
        int length = header.length < Integer.BYTES
                ? -1
                : ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN).getInt();
        if (length < 0) {
            throw new EOFException();
        }
        return pipe.readNBytes(length);
    }

    private void receive(Packet packet) {
        if (packet.isRequest()) {
            callbacks
                    .apply(packet.body())
                    .onSuccess(answer -> outbox.add(new Packet(packet.id(), false, answer).encode()));
            return;
        }
        Promise<Map<String, Object>> reply = waiting.remove(packet.id());
        if (reply != null) {
            reply.tryComplete(packet.body());
        }
    }

    private void failWaiting() {
        for (Integer id : List.copyOf(waiting.keySet())) {
            Promise<Map<String, Object>> reply = waiting.remove(id);
            if (reply != null) {
                Handover.unlessStopped(() -> reply.tryFail(new Ended()));
            }
        }
    }
}
